"""What is known of the components: their own data, and the causes of failure that they share."""
