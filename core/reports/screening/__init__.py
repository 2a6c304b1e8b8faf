"""What a screening's report says, for the HTML page and for the print layout alike."""
