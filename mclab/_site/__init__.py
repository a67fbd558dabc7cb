"""The course as one static folder: pages to read, and a lab that runs in the browser."""
