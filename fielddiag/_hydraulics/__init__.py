"""Pure functions on SI floats. Temperature is in Celsius and shaft speed in rpm."""
