"""Speed beside other libraries (`make bench`), and the paper's experiments (`make paper`)."""
