"""Rebuilds assets/fonts and assets/cmaps from Debian packages. The build does not run this; see assets/README.md."""
import re
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

FONTS = Path("/usr/share/fonts")
DROID = "/usr/share/fonts-droid-fallback/truetype/DroidSansFallback.ttf"
CMAPS = Path("/usr/share/poppler/cMap")
COLLECTIONS = ["Japan1", "GB1", "CNS1", "Korea1", "KR"]
KEPT_TABLES = {"GlyphOrder", "head", "hhea", "maxp", "hmtx", "cmap", "loca", "glyf", "CFF ", "name", "post", "OS/2"}
LAYOUT_TABLES = {"GDEF", "GSUB", "GPOS"}


def spans(text):
    return set(subset.parse_unicodes(text))


def write_subset(source, name, characters, shaped=False):
    """Keeps outlines, copyright and perhaps layout, under a new name, as the Open Font License asks of a changed font."""
    font = TTFont(source, fontNumber=0, recalcTimestamp=False)
    options = subset.Options(hinting=False, layout_features=["*"] if shaped else [], name_IDs=[0], notdef_outline=False)
    options.drop_tables = [tag.strip() for tag in font.keys() if tag not in KEPT_TABLES | (LAYOUT_TABLES if shaped else set())]
    options.bidi_closure = False
    subsetter = subset.Subsetter(options)
    subsetter.populate(unicodes=characters)
    subsetter.subset(font)
    for name_id in (1, 4, 6):
        font["name"].setName(f"Tessera-{name}", name_id, 3, 1, 0x409)
    if "CFF " in font:
        font["CFF "].cff.fontNames = [f"Tessera-{name}"]
    font.save(f"assets/fonts/{name}.{'otf' if 'CFF ' in font else 'ttf'}")


def decodable(encoding, first, last):
    pairs = (code.to_bytes(2, "big").decode(encoding, "ignore") for code in range(first, last + 1))
    return {ord(text) for text in pairs if len(text) == 1}


def write_fonts():
    latin = spans("20-7e,a0-ff,131,141-142,152-153,160-161,178,17d-17e,192,2c6-2c7,2d8-2dd,2013-2014,2018-201a,"
                  "201c-201e,2020-2022,2026,2030,2039-203a,2044,20ac,2122,2212,fb01-fb02")
    wide = spans("100-17f,18f,1a0-1a1,1af-1b0,1cd-1dc,218-21b,259,2bc,2c9,300-30c,323,384-3ce,400-45f,490-4e9,5b0-5f4,"
                 "1e80-1e85,1ea0-1ef9,2010-2044,20aa-20ab,2105-2126,2202-2265,25ca") - latin
    for family in ("Sans", "Serif", "Mono"):
        # The sans face is slanted as it is drawn, as Helvetica-Oblique is.
        for style in ("Regular", "Bold") + (() if family == "Sans" else ("Italic", "BoldItalic")):
            source = FONTS / f"truetype/liberation2/Liberation{family}-{style}.ttf"
            name = f"{family}-{style}".lower()
            if family == "Sans":
                write_subset(source, name, latin)
            write_subset(source, f"{name}-wide", wide)
    write_subset(FONTS / "truetype/dejavu/DejaVuSans.ttf", "extra",
                 spans("180-2ff,3d0-3f6,531-58a,10d0-10fc,2070-23ff,2500-266f,fb00-fb04"))
    write_subset(FONTS / "opentype/noto/NotoSansCJK-Regular.ttc", "cjk-signs",
                 spans("a7-a8,b0-b1,b4,b6-b7,d7,f7,391-3c9,401-451,2010-22ff,2312,2460-24ff,2500-266f,3000-318e,"
                       "3200-321c,3220-3243,3260-327f,32a3-32a9,3303-3357,337b-33dd,fe10-fe6b,ff01-ff9f,ffe0-ffe6"))
    for script, characters in (("Thai", "e01-e5b"), ("Devanagari", "900-97f"), ("Bengali", "980-9fe"), ("Tamil", "b82-bfa"),
                               ("Arabic", "600-6ff,750-77f,fb50-fbff,fc5e-fc63,fd3e-fd3f,fdf2,fdfc,fe70-fefc"),
                               ("Hebrew", "591-5f4,fb1d-fb4f")):
        # Arabic and Hebrew are drawn from their presentation forms.
        shaped = script not in ("Arabic", "Hebrew")
        for style in ("Regular", "Bold"):
            write_subset(FONTS / f"truetype/noto/NotoSans{script}-{style}.ttf", f"{script}-{style}".lower(),
                         spans(characters + (",20,200c-200d" if shaped else "")), shaped)
    han = spans("4e00-9fff,f900-faff")
    # The first levels of GB 2312, JIS X 0208 and Big Five hold nearly all of running text.
    common = han & (decodable("gb2312", 0xB0A1, 0xD7F9) | decodable("euc_jp", 0xB0A1, 0xCFD3)
                    | decodable("big5", 0xA440, 0xC67E))
    write_subset(DROID, "han-common", common)
    write_subset(DROID, "han-rare", han - common)
    write_subset(DROID, "hangul", spans("1100-11ff,ac00-d7a3"))


def varints(numbers):
    out = bytearray()
    for number in numbers:
        while number > 127:
            out.append(number & 127 | 128)
            number >>= 7
        out.append(number)
    return out


def zigzag(number):
    return number * 2 if number >= 0 else -number * 2 - 1


def rows(text, kind):
    for block in re.findall(rf"begin{kind}\n(.*?)end{kind}", text, re.S):
        yield from (re.findall(r"[0-9a-fA-F]+", line) for line in block.splitlines())


def pack_cmap(text, collection):
    """The layout is described in src/fonts/predefined-cmaps.ts."""
    parent = re.search(r"/(\S+) usecmap", text)
    numbers = []
    for name in (collection, parent[1] if parent else ""):
        numbers += [len(name), *name.encode()]
    spaces = list(rows(text, "codespacerange"))
    numbers.append(len(spaces))
    for low, high in spaces:
        numbers += [len(low) // 2, int(low, 16), int(high, 16)]
    ranges = [*rows(text, "cidrange"), *([code, code, cid] for code, cid in rows(text, "cidchar"))]
    gaps, sizes, steps, code, next_cid = [], [], [], 0, 0
    for low, high, cid in sorted((int(a, 16), int(b, 16), int(cid)) for a, b, cid in ranges):
        gaps.append(low - code)
        sizes.append(high - low)
        steps.append(zigzag(cid - next_cid))
        code, next_cid = high + 1, cid + high - low + 1
    return varints([*numbers, len(ranges), *gaps, *sizes, *steps])


def pack_unicode(text):
    characters = {}
    for low, high, target in [*rows(text, "bfrange"), *([code, code, to] for code, to in rows(text, "bfchar"))]:
        for offset in range(int(high, 16) - int(low, 16) + 1):
            units = (int(target, 16) + offset).to_bytes(len(target) // 2, "big")
            characters[int(low, 16) + offset] = re.sub("[\ufe00-\ufe0f\U000e0100-\U000e01ef]", "", units.decode("utf-16-be"))
    numbers, previous = [], 0
    for cid in range(max(characters) + 1):
        for index, character in enumerate(characters.get(cid) or "\ufffd"):
            numbers.append(zigzag(ord(character) - previous) * 2 + (index > 0))
            previous = ord(character)
    return varints(numbers)


def write_cmaps():
    for collection in COLLECTIONS:
        for path in (CMAPS / f"Adobe-{collection}").iterdir():
            if path.name == f"Adobe-{collection}-UCS2":
                packed = pack_unicode(path.read_text("latin-1"))
            elif re.search(r"^Adobe|UTF8|UTF32|Hojo|UCS2C?$|^UCS2", path.name):
                continue
            else:
                packed = pack_cmap(path.read_text("latin-1"), collection)
            Path(f"assets/cmaps/{path.name}.bin").write_bytes(packed)


write_cmaps()
write_fonts()
