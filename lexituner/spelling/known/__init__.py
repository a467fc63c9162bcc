"""One module for each way of sounding words out."""
