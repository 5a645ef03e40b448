"""Tables, and what every evaluation strategy does with them."""
