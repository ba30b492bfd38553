"""For notebooks 7 and 9: experiments that the paper does not have."""
