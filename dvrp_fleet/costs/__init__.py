"""A sheet, an array or a routing service's answer as the costs between the stops."""
