"""For notebooks 7, 9 and 11: experiments that the paper does not have."""
