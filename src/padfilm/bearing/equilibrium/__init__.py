"""Where the pads and their runner stand, and how they answer a vibration."""
