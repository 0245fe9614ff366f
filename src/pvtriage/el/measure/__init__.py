"""What a photograph shows, in figures. Nothing here knows a limit."""
