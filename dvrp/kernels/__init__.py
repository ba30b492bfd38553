"""The compiled core. It sees arrays and numbers only, checks nothing and allocates nothing."""
