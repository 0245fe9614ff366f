import numpy as np
import pytest

from pvtriage.errors import PvtriageError


def test_one_message_names_every_kind_of_problem(put, run, cell_image):
    crack = np.eye(64, dtype=np.uint8)
    put("roof/set.yaml", "keep_split: true")
    put("roof/classes.json", {"0": "background", "1": "crack", "2": "gridline"})
    for seed, name in enumerate(["good", "bare", "small", "odd"]):
        put(f"roof/train/images/{name}.png", cell_image(seed))
    put("roof/train/masks/good.png", crack)
    put("roof/train/masks/small.png", crack[:40])
    put("roof/train/masks/odd.png", crack * 7)
    put("roof/test/images/again.jpg", np.fliplr(cell_image(0)))
    put("roof/test/masks/again.png", crack)
    with pytest.raises(PvtriageError) as error:
        run(shares=(0.2, 0.2))
    lines = str(error.value).splitlines()
    for parts in (
        ("no mask for", "bare"),
        ("small.png", "64×40"),
        ("odd.png", "7"),
        ("the validation split is empty",),
        ("has an example of gridline.",),
        ("again (test)", "good (train)", "duplicates"),
    ):
        assert any(all(part in line for part in parts) for line in lines), parts
