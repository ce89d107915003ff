"""From data in any form to checked observations."""
