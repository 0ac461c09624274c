"""Files in, validated models out."""
