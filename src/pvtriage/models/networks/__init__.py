"""One segmentation network a file, each with a `build(settings, classes)` function."""
