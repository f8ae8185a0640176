"""Plans as people and programs read them: text, charts, pages and files."""
