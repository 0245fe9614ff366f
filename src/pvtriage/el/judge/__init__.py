"""From measures, corrections and limits to findings and a verdict. Nothing here sees a pixel."""
