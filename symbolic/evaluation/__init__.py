"""The value of any term: in closed form, exactly, or in correctly rounded decimals."""
