"""What the name of a layer or a block says that it shows, in the common CAD languages."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal

Topic = Literal[
    "sheet",
    "annotation",
    "clearance",
    "elsewhere",
    "opening",
    "door",
    "window",
    "column",
    "passage",
    "outline",
    "wall",
    "facility",
    "zone",
    "furnishing",
    "floor",
]

# The first topic with a match counts. A word matches whole; * stands for any further letters.
_WORDS: dict[Topic, str] = {
    "sheet": """title* ttlb border sheet viewport* vport* defpoints legend* plankopf
        schriftfeld *rahmen blatt* cartouche cadre cajetin caratula membrete cartiglio рамка
        штамп 图框""",
    "annotation": """dim dims dimension* *text text texts texte* texto*
        txt note* anno* iden label* tag tags grid*
        axis axes axe symb* north *mass*ung* *masse beschrift* *achse* *raster* cote*
        cotation* cota* acot* eje ejes eixo* rotul* quote testi maat* stramien* wymiar* osie
        размер* оси 轴* *标注*""",
    "clearance": """clearance* clear clr service servicing maint* keepout swing*
        *wartung* *freiraum* *bedienraum* *bedienflache* *sicherheitsabstand* degagement*
        entretien mantenimiento manutenzione обслуживан*""",
    "elsewhere": """roof* ceil* clng foot footer* footing* found* fndn stem beam* header*
        joist* truss* demo demol* elev elevation* section* projection* overhead above crane*
        duct* pipe* piping hvac elec* lighting lights sprink* plumb* drain* cable*
        *fundament* dach* decke* abbruch unterzug* kran* *kran schnitt* ansicht* toit*
        plafond* fondation* poutre* techo* cubierta* ciment* viga* tetto site property
        parking landscap* topo*""",
    "opening": """opening* *offnung* *oeffnung* ouverture* menuiserie* hueco* apertur* carpinter*
        infissi *门窗*""",
    "door": """*door* gate* shutter* tur turen *tuer* *entur *ztur *betur *turen tor tore
        rolltor* *altor *altore *ntor *ntore porte portes portail* puerta* porton* porta
        portas portoni *deur* drzwi bram* dver* dorr* двер* ворота *门*""",
    "window": """window* wind win glaz* glass* crystal curtain* *fenster* glas fenetre*
        vitr* ventana* cristal* vidrio* finestr* janela* raam ramen okn* окн* *窗*""",
    "column": """col cols colu column* colonn* pillar* post posts pier piers stanchion*
        obstacle* obstruct* pit pits stair* strs lift lifts elevator* shaft* void*
        luftraum* *stutze* *stuetze* *saule* *saeule* *pfeiler* treppe* grube* hindernis*
        poteau* pilier* escalier* fosse* pilar* escalera* foso* obstaculo* pilastr* kolom*
        slup* sloup* колонн* *柱*""",
    "passage": """aisle* passage* walkway* gangway* corridor* lane lanes path paths pathway*
        road* traffic circulat* forklift* *weg *wege gang gange gaenge *gasse* flur* allee*
        couloir* voie* pasillo* corsi* corridoi* corredor* gangpad* проезд* проход* *通道*""",
    "wall": """*wall* partition* masonry *wand *wande *waende *wanden wand* *mauer* mur murs
        cloison* voile* muro* pared* tabique* muri murat* paret* muur muren scian* stena
        steny vagg* стен* перегород* *墙* *壁*""",
    "outline": """outline* otln footprint* perimet* boundary envelope umriss* *kontur*
        *umriss contour* emprise contorno* omtrek obrys контур*""",
    "facility": """machin* mach equip* eqpm eqpt facilit* workstation* workcell* *maschine*
        anlage* betriebsmittel* arbeitspl* maquin* macchin* maszyn* оборудован* станк*
        *设备*
        lathe* mill milling press saw drill* grind* cnc laser* robot* furnace* oven* weld*
        conveyor* presse* *frase* *sage torno* fresa* prensa* fraiseuse*""",
    "zone": "zone zones zonen zona zonas",
    "furnishing": """furn* fixt* case casework flooring paving tile* sanit*
        *mobel* *moebel* einrichtung* mobilier* mobiliario* mueble* arred* rack*
        regal* tree* shelf shelv*""",
    "floor": "floor slab* boden* dalle* sol losa* solera* piso suelo paviment* vloer* пол",
}
_PATTERNS = {
    topic: re.compile(r"\b(?:" + "|".join(words.split()).replace("*", r"\w*") + r")\b")
    for topic, words in _WORDS.items()
}
_HATCH = re.compile(r"hatch|patt|schraff|hachur|sombre|trama|insul|damm")
_CENTRE = re.compile(r"cent(re|er)|cntr|mittel|\bcl\b")


@lru_cache(maxsize=4096)
def topic_of(name: str) -> Topic | None:
    words = re.sub("(in|out)door", "", _words(name))
    found = [topic for topic, pattern in _PATTERNS.items() if pattern.search(words)]
    if found[:1] == ["clearance"] and {"door", "wall", "passage", "column"} & set(found):
        found = found[1:]
    # An opening in a slab is a void, not a door.
    is_hole = "opening" in found or re.search(r"hole|durchbr|aussparung", words)
    if is_hole and re.search(r"floor|slab|decke|boden|dalle", words):
        return "column"
    if found[:2] == ["door", "window"]:
        return "opening"
    if found[:2] == ["outline", "facility"]:
        return "facility"
    if found[:2] == ["column", "passage"]:
        return "passage"
    if found[:2] == ["annotation", "column"] and "grid" in words:
        return None
    # "Floor" says little by itself: a floor plan may be all on one such layer.
    if found == ["floor"] and re.search(r"plan|ground|first|level", words):
        return None
    return found[0] if found else None


def names_hatching(name: str) -> bool:
    return bool(_HATCH.search(_words(name)))


def names_centre_lines(name: str) -> bool:
    return bool(_CENTRE.search(_words(name)))


def _words(name: str) -> str:
    # A linked or bound drawing puts its own name in front.
    name = re.split(r"\$\d+\$|\|", name)[-1][:200]
    name = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold().replace("ł", "l")
    bare = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return re.sub(r"[\W\d_]+", " ", bare)
