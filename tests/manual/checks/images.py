assert error.error_left < error.error / 2
