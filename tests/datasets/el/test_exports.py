"""Whole exports, laid out as each annotation tool writes them."""

import base64

import cv2
import numpy as np
import pytest
from PIL import ExifTags, Image

from pvtriage.datasets.el.cells import IGNORE
from pvtriage.errors import PvtriageError

CRACK = np.zeros((64, 64), np.uint8)
CRACK[14:17, 5:60] = 1
OUTLINE = [[5, 14], [60, 14], [60, 17], [5, 17]]  # between pixels
CENTRES = [[5, 14], [59, 14], [59, 16], [5, 16]]
# CRACK, as packed by mask2rle of label-studio-sdk 2.1.
BRUSH = list(bytes.fromhex("00004000391bff0e1300db7ff88c036dffe2300db7ffcbc3c000"))
COPY = "a_jpg.rf.0123456789abcdef0123456789abcdef"


def coco(file_name, categories, **changes):
    item = {"image_id": 0, "category_id": 1, "segmentation": [np.ravel(OUTLINE).tolist()]}
    return {
        "images": [{"id": 0, "file_name": file_name, "height": 64, "width": 64}],
        "categories": [{"id": n, "name": name} for n, name in enumerate(categories)],
        "annotations": [item | changes],
    }


def palette_mask(put, name, indices):
    picture = Image.fromarray(indices)
    picture.putpalette([0, 0, 0, 128, 0, 0, *[224, 224, 192] * 254])
    picture.save(put(name, ""))


def cvat_xml(shapes):
    labels = "<label><name>crack</name></label><label><name>blurred</name><type>tag</type></label>"
    return (
        f"<annotations><version>1.1</version><meta><job><labels>{labels}</labels></job></meta>"
        f'<image id="0" name="a.png" width="64" height="64">{shapes}<tag label="blurred"/></image>'
        "</annotations>"
    )


def studio_json(kind, value, image="/data/upload/3/9f86d081-a.png"):
    region = {"original_width": 64, "original_height": 64, "type": kind}
    result = [region | {"value": {kind: ["Crack"], **value}}, {"type": "choices", "value": {}}]
    skipped = {"was_cancelled": True, "result": []}
    return [{"id": 1, "data": {"image": image}, "annotations": [skipped, {"result": result}]}]


def supervisely_json(kind, **geometry):
    item = {"classTitle": "crack", "geometryType": kind, **geometry}
    return {"size": {"height": 64, "width": 64}, "objects": [item]}


def labelme_json(kind, points, label="crack"):
    return {"shapes": [{"label": label, "shape_type": kind, "points": points}]}


def labelme_coco(put, image):
    put("roof/JPEGImages/a.jpg", image)
    put("roof/Visualization/a.jpg", 255 - image)
    put("roof/annotations.json", coco("JPEGImages/a.jpg", ["_background_", "crack"]))


def labelme_voc(put, image, masks="SegmentationClass", indices=CRACK):
    put("roof/JPEGImages/a.jpg", image)
    put("roof/class_names.txt", "_background_\ncrack")
    palette_mask(put, f"roof/{masks}/a.png", indices)
    palette_mask(put, "roof/SegmentationObjectPNG/a.png", 7 * CRACK)
    put("roof/SegmentationClassNpy/a.npy", "")
    for layer in ("Class", "Object"):
        put(f"roof/Segmentation{layer}Visualization/a.jpg", 255 - image)


def labelme_older_voc(put, image):
    labelme_voc(put, image, "SegmentationClassPNG")


def labelme_single(put, image):
    put("roof/a/img.png", image)
    put("roof/a/label_viz.png", 255 - image)
    put("roof/a/label_names.txt", "_background_\ncrack\n")
    palette_mask(put, "roof/a/label.png", CRACK)


def cvat_polygon(put, image):
    points = ";".join(f"{x}.00,{y}.00" for x, y in OUTLINE)
    put("roof/images/a.png", image)
    put("roof/annotations.xml", cvat_xml(f'<polygon label="crack" points="{points}"/>'))


def cvat_brush(put, image):
    place = 'left="4" top="14" width="56" height="3"'
    put("roof/images/a.png", image)
    put(
        "roof/annotations.xml", cvat_xml(f'<mask label="crack" rle="1, 55, 1, 55, 1, 55" {place}/>')
    )


def cvat_masks(put, image, indices=CRACK):
    top = "task_roof-segmentation mask 1.1"
    put(f"{top}/JPEGImages/a.png", image)
    put(
        f"{top}/labelmap.txt",
        "# label:color_rgb:parts:actions\nCrack:250,50,83::\nbackground:0,0,0::\n",
    )
    put(f"{top}/ImageSets/Segmentation/default.txt", "a\n")
    for layer in ("Class", "Object"):
        put(f"{top}/Segmentation{layer}/a.png", indices[..., None] * np.uint8([83, 50, 250]))


def roboflow_coco(put, image):
    content = coco(f"{COPY}.jpg", ["cells", "crack"])
    content["categories"][1]["supercategory"] = "cells"
    put(f"roof/Cells.v2i.coco-segmentation/train/{COPY}.jpg", image)
    put("roof/Cells.v2i.coco-segmentation/train/_annotations.coco.json", content)


def roboflow_masks(put, image):
    top = "Cells.v2i.png-mask-semantic"
    put(f"{top}/README.roboflow.txt", "Cells - v2")
    put(f"{top}/train/_classes.csv", "Pixel Value, Class\n0, background\n1, crack")
    put(f"{top}/train/{COPY}.jpg", image)
    put(f"{top}/train/{COPY}_mask.png", CRACK)


def studio_coco(put, image):
    content = coco("images/1b4f0e98__9f86d081-a.png", ["background", "crack"])
    content["images"][0] |= {"width": None, "height": None}
    put("roof/images/1b4f0e98__9f86d081-a.png", image)
    put("roof/result.json", content)


def studio_polygon(put, image):
    put("roof/a.png", image)
    points = (np.array(OUTLINE) / 0.64).tolist()
    put("roof/project-3.json", studio_json("polygonlabels", {"points": points}))


def studio_brush(put, image):
    put("roof/a.png", image)
    address = "/data/local-files/?d=my%20cells%2Fa.png"
    put("roof/project-3.json", studio_json("brushlabels", {"rle": BRUSH}, address))
    put("roof/task-1-annotation-1-by-1-tag-Crack-0.png", 255 * CRACK)


def bitmask(pixels):
    png = cv2.imencode(".png", pixels[..., None] * np.uint8([0, 0, 0, 255]))[1]
    return {"imageDataURL": f"data:image/png;base64,{base64.b64encode(png).decode()}"}


def studio_bitmask(put, image):
    put("roof/a.png", image)
    put("roof/project-3.json", studio_json("bitmasklabels", bitmask(CRACK)))


def studio_bitmask_named_apart(put, image):
    content = studio_json("labels", bitmask(CRACK))
    results = content[0]["annotations"][1]["result"]
    results[0]["id"] = "x1"
    results.insert(0, results[0] | {"type": "bitmask", "value": bitmask(CRACK)})
    put("roof/a.png", image)
    put("roof/project-3.json", content)


def supervisely_parts(put, image):
    halves = [np.clip(CENTRES, (low, 0), (high, 64)).tolist() for low, high in ((0, 30), (31, 64))]
    parts = [{"exterior": half, "interior": []} for half in halves]
    put("roof/ds0/img/a.png", image)
    put("roof/ds0/ann/a.png.json", supervisely_json("multipolygon", parts=parts))


@pytest.mark.parametrize(
    "export",
    [
        *(labelme_coco, labelme_voc, labelme_older_voc, labelme_single),
        *(cvat_polygon, cvat_brush, cvat_masks, roboflow_coco, roboflow_masks),
        *(studio_coco, studio_polygon, studio_brush, studio_bitmask, studio_bitmask_named_apart),
        supervisely_parts,
    ],
)
def test_an_export_gives_its_one_cell_and_mask(put, run, cell_image, export):
    export(put, cell_image())
    (cell,) = run().cells
    np.testing.assert_array_equal(cell.annotations["common"].mask, CRACK)
    assert (cell.module, cell.annotations["common"].known) == ("raw-a", {"crack"})


def test_black_is_background_wherever_cvat_lists_it(put, run, cell_image):
    cvat_masks(put, cell_image(), 0 * CRACK)
    put("task_roof-segmentation mask 1.1/set.yaml", "finished: true")
    assert not run().cells[0].annotations["common"].mask.any()


@pytest.mark.parametrize(
    ("kind", "value", "cause"),
    [
        ("bitmasklabels", bitmask(CRACK[:32]), "does not have its image's size"),
        ("bitmasklabels", {"imageDataURL": "data:image/png;base64,AAAA"}, "is no PNG"),
        ("bitmask", bitmask(CRACK), "has no class name"),
        ("vectorlabels", {"vertices": []}, "is a vector"),
    ],
)
def test_a_label_studio_shape_is_never_dropped(put, run, cell_image, kind, value, cause):
    put("roof/a.png", cell_image())
    put("roof/project-3.json", studio_json(kind, value))
    with pytest.raises(PvtriageError, match=f"project-3.json: .*{cause}"):
        run()


def two_in_coco():
    content = coco("a.png", ["background", "crack"])
    content["images"].append(content["images"][0] | {"id": 1, "file_name": "b.png"})
    return {"coco.json": content}


def two_in_cvat():
    drawn = cvat_xml('<points label="crack" points="9.5,5.5"/>')
    empty = '<image id="1" name="b.png" width="64" height="64"/></annotations>'
    return {"annotations.xml": drawn.replace("</annotations>", empty)}


def two_in_supervisely(*tags):
    drawn = supervisely_json("point", points={"exterior": [[9, 5]]})
    empty = drawn | {"objects": [], "tags": [{"name": name} for name in tags]}
    return {"ann/a.png.json": drawn, "ann/b.png.json": empty}


def two_in_voc():
    edges = "<xmin>21</xmin><ymin>11</ymin><xmax>30</xmax><ymax>20</ymax>"
    drawn = f"<annotation><object><name>crack</name><bndbox>{edges}</bndbox></object></annotation>"
    return {"Annotations/a.xml": drawn, "Annotations/b.xml": "<annotation/>"}


def two_in_labelme():
    return {"a.json": labelme_json("polygon", CENTRES), "b.json": {"shapes": []}}


def two_in_label_studio():
    unopened = {"data": {"image": "c.png"}, "annotations": []}
    submitted = {"data": {"image": "b.png"}, "annotations": [{"result": []}]}
    return {"project.json": [*studio_json("brushlabels", {"rle": BRUSH}), submitted, unopened]}


def two_masks(legend, content):
    return {legend: content, "masks/a.png": CRACK, "masks/b.png": 0 * CRACK}


@pytest.mark.parametrize("finished", [False, True])
@pytest.mark.parametrize(
    ("files", "was_opened"),
    [
        (two_in_coco(), False),
        (two_in_cvat(), False),
        (two_in_supervisely(), False),
        (two_in_voc(), False),
        (two_masks("labelmap.txt", "background:0,0,0::\ncrack:1,1,1::"), False),
        (two_masks("_classes.csv", "Pixel Value, Class\n0, background\n1, crack"), False),
        (two_in_supervisely("checked"), True),
        (two_in_labelme(), True),
        (two_in_label_studio(), True),
        (two_masks("classes.json", {"0": "background", "1": "crack"}), True),
    ],
)
def test_an_empty_frame_counts_only_if_someone_saw_it(
    put, run, cell_image, files, was_opened, finished
):
    put("roof/images/a.png", cell_image())
    put("roof/images/b.png", cell_image(1))
    for name, content in (files | ({"set.yaml": "finished: yes"} if finished else {})).items():
        put(f"roof/{name}", content)
    drawn, empty = run().cells
    assert drawn.annotations["common"].mask.any()
    if was_opened or finished:
        annotation = empty.annotations["common"]
        assert (annotation.origin, annotation.known) == ("people", {"crack"})
        assert not annotation.mask.any()
    else:
        assert empty.annotations == {}


def test_what_labelme_ignores_is_no_class(put, run, cell_image):
    labelme_voc(put, cell_image(), indices=IGNORE * CRACK)
    content = labelme_json("polygon", CENTRES, "__ignore__")
    content["shapes"] += labelme_json("point", [[30, 15]])["shapes"]
    put("shed/a.png", cell_image(1))
    put("shed/a.json", content)
    masks = [cell.annotations["common"].mask for cell in run().cells]
    np.testing.assert_array_equal(masks, [IGNORE * CRACK] * 2)


TURNED = cv2.boxPoints(((31.5, 31.5), (39, 9), 30))  # 40 by 10 pixels, 30 degrees clockwise
PERCENT = dict(zip("xy", (TURNED[np.argmin(TURNED[:, 1])] / 0.64).tolist(), strict=True))
TURNED_BOXES = {
    "a.json": labelme_json("oriented_rectangle", TURNED.tolist()),
    "a.png.json": supervisely_json("oriented_bbox", points=[[12, 27], [51, 36]], angle=np.pi / 6),
    "cvat.xml": cvat_xml('<box label="crack" xtl="12" ytl="27" xbr="52" ybr="37" rotation="30"/>'),
    "coco.json": coco(
        "a.png",
        ["bg", "crack"],
        segmentation=[],
        bbox=[12, 27, 40, 10],
        attributes={"rotation": 30},
    ),
    "studio.json": studio_json(
        "rectanglelabels", PERCENT | {"width": 40 / 0.64, "height": 10 / 0.64, "rotation": 30}
    ),
}


@pytest.mark.parametrize("name", TURNED_BOXES)
def test_a_turned_box_is_a_box(put, run, cell_image, name):
    put("roof/a.png", cell_image())
    put(f"roof/{name}", TURNED_BOXES[name])
    mask = run().cells[0].annotations["common"].mask
    depth = [[cv2.pointPolygonTest(TURNED, (x, y), True) for x in range(64)] for y in range(64)]
    assert set(mask[np.greater(depth, 0)]) == {IGNORE}
    assert set(mask[np.less(depth, -1)]) == {0}


def test_a_coco_polygon_of_two_points_is_a_box(put, run, cell_image):
    put("roof/a.png", cell_image())
    two_points = {"segmentation": [[5, 14, 59, 16]], "bbox": [5, 14, 55, 3]}
    put("roof/coco.json", coco("a.png", ["bg", "crack"], **two_points))
    np.testing.assert_array_equal(run().cells[0].annotations["common"].mask, IGNORE * CRACK)


@pytest.mark.parametrize(
    ("name", "content", "pixels"),
    [
        ("a.json", labelme_json("points", [[9, 5], [40, 30]]), [[5, 9], [30, 40]]),
        ("a.png.json", supervisely_json("point", points={"exterior": [[9, 5]]}), [[5, 9]]),
        ("b.xml", cvat_xml('<points label="crack" points="9.5,5.5;3.5,7.5"/>'), [[5, 9], [7, 3]]),
    ],
)
def test_points_stay_apart(put, run, cell_image, name, content, pixels):
    put("roof/a.png", cell_image())
    put(f"roof/{name}", content)
    assert np.argwhere(run().cells[0].annotations["common"].mask).tolist() == pixels


def test_nested_data_sets_keep_the_class_list_and_their_own_images(put, run, cell_image):
    put("roof/meta.json", {"classes": [{"title": "crack"}, {"title": "busbar"}]})
    for row, folder in enumerate(("n", "n/datasets/e", "n/datasets/e/datasets/w")):
        put(f"roof/{folder}/img/a.png", cell_image(row))
        point = supervisely_json("point", points={"exterior": [[0, row]]})
        put(f"roof/{folder}/ann/a.png.json", point)
    drawn = {cell.module.count("/") // 2: cell.annotations["common"] for cell in run().cells}
    for row in range(3):
        assert drawn[row].known == {"crack", "busbar"}
        assert np.argwhere(drawn[row].mask).tolist() == [[row, 0]]


@pytest.mark.parametrize(
    "name", ["labels/a.txt", "_annotations.csv", "task-1-annotation-1-by-1-tag-Crack-0.png"]
)
def test_labels_that_would_go_unread_are_named(put, run, cell_image, name):
    put("roof/images/a.png", cell_image())
    put(f"roof/{name}", "")
    with pytest.raises(PvtriageError, match=f"{name}: labels in a format that is not read"):
        run()


def tagged(path, pixels, orientation):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = orientation
    Image.fromarray(np.ascontiguousarray(pixels)).save(path, exif=exif)


@pytest.mark.parametrize(("orientation", "turns"), [(6, 1), (3, 2), (8, 3)])
def test_a_mask_that_fits_either_way_must_say_which(put, run, cell_image, orientation, turns):
    tagged(put("roof/a.jpg", ""), np.rot90(cell_image(), turns), orientation)
    put("roof/masks_crack/a.png", CRACK)
    with pytest.raises(PvtriageError, match=r"a\.png: a\.jpg has an EXIF rotation"):
        run()
    for drawn_on, mask in (("upright", CRACK), ("stored", np.rot90(CRACK, turns))):
        put("roof/set.yaml", f"drawn_on: {drawn_on}")
        put("roof/masks_crack/a.png", mask)
        np.testing.assert_array_equal(run().cells[0].annotations["common"].mask, CRACK)


@pytest.mark.parametrize("told_by", ["size", "tag"])
def test_a_mask_that_shows_its_view_is_turned(put, run, cell_image, told_by):
    rows = 48 if told_by == "size" else 64
    tagged(put("roof/a.jpg", ""), np.rot90(cell_image()[:rows]), 6)
    tagged(put("roof/masks_crack/a.png", ""), np.rot90(CRACK[:rows]), 1 if rows == 48 else 6)
    np.testing.assert_array_equal(run().cells[0].annotations["common"].mask, CRACK[:rows])


def test_a_frame_that_is_turned_otherwise_is_named(put, run, cell_image):
    tagged(put("roof/a.jpg", ""), cell_image(), 3)
    put("roof/calibration/flat.png", cell_image(1))
    with pytest.raises(PvtriageError, match=r"EXIF orientation 3, but .*flat\.png"):
        run()
