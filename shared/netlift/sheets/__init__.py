"""Reading catch sheets and age tables as people save them, importing them, and writing them back."""
