"""A dictionary with sound: as a web page that needs no server, and as LIFT."""
