"""What the page shows, in numbers and words."""
