"""Write pack.png: a periodic picture of 20 grains in a disturbed lattice, with white pores."""
import numpy as np
from PIL import Image

WIDTH, HEIGHT, COLUMNS, ROWS = 110, 88, 5, 4


def main() -> None:
    random = np.random.default_rng(1)
    y, x = np.indices((HEIGHT, WIDTH)) + 0.5
    pore = np.ones((HEIGHT, WIDTH), bool)
    for column, row in np.ndindex(COLUMNS, ROWS):
        centre = ((column + 0.5 * row) * WIDTH / COLUMNS, row * HEIGHT / ROWS)
        dx, dy = ((at - middle - random.uniform(-1.2, 1.2) + side / 2) % side - side / 2
                  for at, middle, side in zip((x, y), centre, (WIDTH, HEIGHT)))
        pore &= np.hypot(dx, dy) > random.uniform(6, 8)
    Image.fromarray(255 * pore.astype(np.uint8)).save("pack.png")


if __name__ == "__main__":
    main()
