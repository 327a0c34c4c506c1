"""Charts, as SVG images that stay legible in greyscale and on a phone."""
