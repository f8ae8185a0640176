"""The problem as JSON, the format of docs/json.md."""
