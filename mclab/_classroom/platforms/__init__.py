"""What comes from a teaching platform: class lists, and exports of what was handed in."""
