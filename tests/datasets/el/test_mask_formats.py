import base64
import zlib
from itertools import groupby

import cv2
import numpy as np
import pytest
from PIL import Image
from pycocotools.mask import encode

from pvtriage.datasets.el.cells import IGNORE
from pvtriage.errors import PvtriageError
from pvtriage.settings.el_classes import class_name

# A dark zone, and a crack that crosses it, in the scheme `common`.
TRUTH = np.zeros((64, 64), np.uint8)
TRUTH[10:20, 20:30] = 2
TRUTH[14:17, 5:60] = 1
ZONE = [[20, 10], [29, 10], [29, 19], [20, 19]]
CRACK = [[5, 14], [59, 14], [59, 16], [5, 16]]
LEGEND = """Class,Desc,Color,Red,Green,Blue,Label,Gray
feature,bckgnd,Black,0,0,0,0,0
defect,inactive,Red,255,0,0,11,76
defect,crack ,White,255,255,255,14,255
"""
COLOURS = np.array([(0, 0, 0), (255, 255, 255), (255, 0, 0)], np.uint8)


def png_text(pixels, pack=bytes):
    return base64.b64encode(pack(cv2.imencode(".png", pixels)[1].tobytes())).decode()


def pratt_index(put):
    put("roof/ListOfClassesAndColorCodes.csv", LEGEND)
    put("roof/masks/a.png", np.array([0, 14, 11], np.uint8)[TRUTH])


def widened_to_16_bits(put):
    put("roof/classes.json", {"0": "Background", "1": "Crack ", "2": "Dark Zone"})
    put("roof/masks/a.tif", TRUTH.astype(np.uint16) * 257)


def pratt_colour(put):
    put("roof/ListOfClassesAndColorCodes.csv", "\ufeff" + LEGEND.replace(",", ";"))
    put("roof/masks/a.png", COLOURS[TRUTH][..., ::-1])


def renumbered_palette(put):
    put("roof/ListOfClassesAndColorCodes.csv", LEGEND)
    picture = Image.fromarray(TRUTH)
    picture.putpalette(COLOURS.tobytes())
    picture.save(put("roof/masks/a.png", ""))


def a_folder_a_class(put):
    put("roof/masks_crack/a.png", (TRUTH == 1).astype(np.uint8) * 255)
    put("roof/dark-zone masks/A_mask.png", cv2.fillPoly(0 * TRUTH, [np.array(ZONE)], 1))


def supervisely(put):
    patch = png_text(np.full((3, 55, 4), 255, np.uint8), zlib.compress)
    objects = [
        {"classTitle": "Fisura", "bitmap": {"data": patch, "origin": [5, 14]}},
        {"classTitle": "Dark zone", "geometryType": "polygon", "points": {"exterior": ZONE}},
    ]
    put("roof/meta.json", {"classes": [{"title": "Fisura"}, {"title": "Dark zone"}]})
    put("roof/ann/a.png.json", {"size": {"height": 64, "width": 64}, "objects": objects})


def labelme(put):
    shapes = [
        {"label": "crack", "points": CRACK, "shape_type": "polygon"},
        {"label": "inactive", "points": ZONE},
        {"label": "dirt", "points": [[40, 40], [45, 40]], "shape_type": "circle"},
    ]
    put("roof/images/a.json", {"shapes": shapes, "imagePath": "..\\old\\name.png"})


def coco(put, crack):
    zone = [[20, 10, 30, 10, 30, 20, 20, 20]]  # COCO's points lie between pixels
    content = {
        "images": [{"id": 7, "file_name": "images/a.png", "height": 64, "width": 64}],
        "categories": [{"id": 3, "name": "crack"}, {"id": 1, "name": "dark_zone"}],
        "annotations": [
            {"image_id": 7, "category_id": 3, "segmentation": {"size": [64, 64], "counts": crack}},
            {"image_id": 7, "category_id": 1, "segmentation": zone},
        ],
    }
    put("roof/annotations/instances.json", content)


def coco_runs(put):
    coco(put, [len(list(run)) for _, run in groupby((TRUTH == 1).ravel("F"))])


def coco_compressed(put):
    coco(put, encode(np.asfortranarray(TRUTH == 1))["counts"].decode())


def voc(put):
    edges = "<xmin>21</xmin><ymin>11</ymin><xmax>30</xmax><ymax>20</ymax>"
    boxes = (f"<object><name>{n}</name><bndbox>{edges}</bndbox></object>" for n in ("crack", "x"))
    put("roof/Annotations/a.xml", f"<annotation>{''.join(boxes)}</annotation>")


@pytest.fixture(autouse=True)
def _image(put, cell_image):
    put("roof/images/a.png", cell_image())


@pytest.mark.parametrize(
    "write",
    [
        pratt_index,
        widened_to_16_bits,
        pratt_colour,
        renumbered_palette,
        a_folder_a_class,
        supervisely,
        labelme,
        coco_runs,
        coco_compressed,
    ],
)
def test_every_format_gives_the_same_mask(put, run, write):
    write(put)
    (cell,) = run().cells
    annotation = cell.annotations["common"]
    np.testing.assert_array_equal(annotation.mask, TRUTH)
    assert annotation.known == {"crack", "dark_zone"}
    assert annotation.origin == "people"


def test_a_colour_mask_of_white_cracks_alone_is_no_index_mask(put, run):
    pratt_colour(put)
    put("roof/masks/a.png", COLOURS[TRUTH % 2])
    np.testing.assert_array_equal(run().cells[0].annotations["common"].mask, TRUTH % 2)


def test_an_accent_stored_apart_names_the_same_class():
    assert class_name("Corrosio\u0301n") == class_name("corrosi\u00f3n")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("classes.csv", "Desc,Label\nbackground,0\nrotura_señal,1\n"),
        ("classes.json", '{"1": "rotura_señal"}'),
        ("a.json", '{"shapes": [{"label": "rotura_señal", "points": [[5, 14], [9, 14]]}]}'),
        (
            "a.xml",
            '<?xml version="1.0" encoding="utf-8"?><annotations><image name="a.png" width="64" '
            'height="64"><points label="rotura_señal" points="9.5,5.5"/></image></annotations>',
        ),
    ],
)
def test_an_accent_survives_every_encoding(put, run, maps, name, text, encoding):
    maps.rename["roof"]["rotura_señal"] = "crack"
    put(f"roof/{name}", "").write_text(text, encoding)
    if name.startswith("classes"):
        put("roof/masks/a.png", TRUTH % 2)
    assert run().cells[0].annotations["common"].mask.max() == 1


def test_a_broken_class_list_is_named_and_not_the_annotation(put, run):
    supervisely(put)
    put("roof/meta.json", "{")
    with pytest.raises(PvtriageError, match=r"meta\.json: not valid JSON"):
        run()


def test_a_polygon_keeps_its_hole(put, run):
    points = {"exterior": [[0, 0], [40, 0], [40, 40], [0, 40]], "interior": [ZONE]}
    objects = [{"classTitle": "crack", "geometryType": "polygon", "points": points}]
    put("roof/ann/a.png.json", {"size": {"height": 64, "width": 64}, "objects": objects})
    assert run().cells[0].annotations["common"].mask.sum() == 41 * 41 - 100


def test_masks_from_el_segment_stay_model_labelled(put, run):
    put("roof/out/classes.json", {"0": "background", "1": "crack", "2": "inactive"})
    put("roof/out/a.mask.png", TRUTH)
    put("roof/out/a.overlay.jpg", COLOURS[TRUTH])
    (cell,) = run().cells
    assert cell.annotations["common"].origin == "model-labelled"


def test_boxes_teach_only_where_a_class_is_absent(put, run):
    voc(put)
    annotation = run().cells[0].annotations["common"]
    np.testing.assert_array_equal(annotation.mask, cv2.fillPoly(0 * TRUTH, [np.array(ZONE)], 255))
    assert annotation.known == {"crack"}


def test_boxes_are_never_scored_and_yield_to_masks(put, run, cell_image):
    voc(put)
    put("shed/set.yaml", "keep_split: true")
    put("shed/train/a.png", cell_image(7))
    held_out, _ = run(shares=(0, 0.999)).cells
    assert (held_out.split, held_out.annotations) == ("test", {})
    pratt_index(put)
    result = run()
    assert IGNORE not in result.cells[0].annotations["common"].mask
    assert not result.agreements


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("masks/a.png", TRUTH[:32], "64×32, but its image is 64×64"),
        ("masks/a.png", TRUTH, "values are no class"),
        ("masks/a.png", COLOURS[TRUTH] // 2, "colours are no class"),
        ("masks/a.jpg", TRUTH, "JPEG"),
        ("a.json", '{"shapes": [', "not valid JSON"),
        ("a.json", {"shapes": [{"label": "crack"}]}, "'points' is missing"),
        ("a.json", {"shapes": [{"label": "crack", "points": [[1, None]]}]}, "no points"),
        ("a.json", {"shapes": [], "imageHeight": 32, "imageWidth": 64}, "drawn on"),
        ("a.json", {"shapes": [{"label": None, "points": CRACK}]}, "no class name"),
        ("a.json", {"regions": []}, "neither Supervisely"),
        ("a.xml", "<annotation>", "no element found"),
    ],
)
def test_a_bad_annotation_is_named(put, run, name, content, cause):
    put("roof/classes.csv", LEGEND)
    put(f"roof/{name}", content)
    with pytest.raises(PvtriageError, match=f"{name}: .*{cause}"):
        run()


@pytest.mark.parametrize("share", [0.002, 0.5, 0.998])
def test_compressed_run_lengths_agree_with_pycocotools(put, run, share):
    crack = np.asfortranarray(np.random.default_rng(0).random((64, 64)) < share)
    coco(put, encode(crack)["counts"].decode())
    np.testing.assert_array_equal(run().cells[0].annotations["common"].mask == 1, crack)


@pytest.mark.parametrize("counts", [[5, 5], "55"])
def test_run_lengths_must_fill_their_image(put, run, counts):
    coco(put, counts)
    with pytest.raises(PvtriageError, match=r"instances\.json: .*do not add up"):
        run()
