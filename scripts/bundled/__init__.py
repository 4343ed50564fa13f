"""What makes the bundled weights. The installed package needs none of it."""
