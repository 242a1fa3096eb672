import pytest

import rps
from rps.model.errors import RpsError, RpsWarning

FOREIGN = {
    "cp1256": ["خرسانة", "سقف", "بلاط 2"],
    "cp1251": ["Кладка", "пол", "Этаж 1"],
    "koi8-r": ["Стены"],
    "cp1253": ["Σκυρόδεμα"],
    "cp1255": ["גג", "יציקה"],
    "cp874": ["หลังคา"],
    "gbk": ["墙体", "柱", "板", "A区", "混凝土"],
    "big5": ["鋼筋", "模板"],
    "cp932": ["掘削", "塗装", "柱", "配筋", "コンクリート", "内装"],
    "cp949": ["벽", "기초", "철근 배근"],
    "cp1250": ["Ściany", "Podłoga", "Słupy", "Zdění příček"],
    "cp1254": ["Kaz\u0131", "Döşeme"],
    "cp850": ["Béton", "Gerüst"],
}
WESTERN = [
    *("Gerüst", "Größe", "AUßENWÄNDE", "Fundações", "Cañería", "Gros œuvre", "Créé à Sète"),
    *("Sisätyöt", "Pääty", "Blåbær på ø", "Þakið á húsi", "12 m³ à 5 €", "£55", "Ø12 ±5°"),
    *("“Slab” \u2013 west…", "l\u2019étage", "« Été »", "1º andar", "„Tür“", "¿Qué?", "Café®"),
]


def sheet(folder, name, encoding):
    text = f'units,1\ntask,name,wage,size,days\nA,"{name}",1,1,2\n'
    (path := folder / "p.csv").write_bytes(text.encode(encoding))
    return path


@pytest.mark.parametrize(("page", "name"), [(p, n) for p in FOREIGN for n in FOREIGN[p]])
def test_another_code_page_is_refused_until_it_is_named(tmp_path, page, name):
    path = sheet(tmp_path, name, page)
    with pytest.raises(RpsError, match=r"line 3: .*--encoding"):
        rps.load(path)
    assert rps.load(path, encoding=page).tasks[0].name == name


@pytest.mark.parametrize("name", WESTERN)
def test_western_text_needs_no_name(tmp_path, name):
    with pytest.warns(RpsWarning, match="Windows-1252.*--encoding"):
        assert rps.load(sheet(tmp_path, name, "cp1252")).tasks[0].name == name


@pytest.mark.parametrize("ending", ["yaml", "json"])
def test_every_text_format_takes_an_encoding(tmp_path, ending):
    project = rps.Project([rps.Task("Кладка", [rps.Crew(1, 2)])], 1)
    rps.save(project, path := tmp_path / f"p.{ending}")
    path.write_bytes(path.read_text(encoding="utf-8").encode("cp1251"))
    assert rps.load(path, encoding="cp1251") == project


def test_a_wrong_name_is_told(tmp_path):
    with pytest.raises(RpsError, match="'arabic1' is not known"):
        rps.load(sheet(tmp_path, "سقف", "cp1256"), encoding="arabic1")
    with pytest.warns(RpsWarning, match="looks like UTF-8"):
        rps.load(sheet(tmp_path, "سقف", "utf-8"), encoding="cp1256")
    assert rps.load(sheet(tmp_path, "سقف", "utf-8-sig"), encoding="gbk").tasks[0].name == "سقف"
