"""Windows tablets and laptops."""

from netlift_app.platforms.interface import Platform


class Windows(Platform):
    pass
