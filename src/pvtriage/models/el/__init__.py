"""Training, calibrating and quantizing segmentation models, and the DCGAN."""
