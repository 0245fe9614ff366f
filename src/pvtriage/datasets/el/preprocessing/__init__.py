"""From the camera to one scale and direction, with duplicates kept in one split."""
