"""`pvtriage open`: a job in the browser. It calls what the commands call, and judges nothing."""
