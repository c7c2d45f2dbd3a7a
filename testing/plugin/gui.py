"""Records what a user would do in ParaView's window, and has ParaView's own test player do it."""
from xml.etree.ElementTree import Element, ElementTree, SubElement

from support import PLUGIN, run

PANEL = "propertiesDock/propertiesPanel"
PROPERTIES = f"{PANEL}/scrollArea/qt_scrollarea_viewport/scrollAreaWidgetContents/PropertiesFrame/ProxyPanel"
PIPELINE = "pipelineBrowserDock/pipelineBrowser"
WRITER = "WriterSettingsDialog/scrollArea/qt_scrollarea_viewport/Container/ProxyWidget"


class User:
    def __init__(self, folder):
        self.folder = folder
        self.events = Element("pqevents")

    def do(self, widget, command="activate", arguments="", window="pqClientMainWindow"):
        SubElement(self.events, "pqevent", object=f"{window}/{widget}", command=command, arguments=str(arguments))

    def expect(self, widget, attribute, value):
        SubElement(self.events, "pqcheck", object=f"pqClientMainWindow/{widget}", property=attribute, arguments=value)

    def expect_shown(self, **properties):
        for name, shown in properties.items():
            self.expect(f"{PROPERTIES}/{name}", "visible", str(shown).lower())

    def expect_text(self, widget, text):
        self.expect(f"{PROPERTIES}/{widget}", "text", str(text))

    def menu(self, *path):
        self.do("menubar", arguments=path[0])
        self.do("/".join(["menubar", *path[:-1]]), arguments=path[-1])

    def apply(self):
        self.do(f"{PANEL}/Accept")

    def choose(self, name, choice):
        self.do(f"{PROPERTIES}/{name}/ComboBox", "activated", choice)

    def type(self, widget, text):
        self.do(f"{PROPERTIES}/{widget}", "set_string", text)

    def select(self, item):
        """`item` is a path of rows in the pipeline browser, below the server."""
        self.do(PIPELINE, "currentChanged", "".join(f"/{row}" for row in [0, *item]) + "|0")

    def pick_file(self, dialog, name):
        self.do(dialog, "filesSelected", self.folder / name)

    def open(self, name):
        self.do("MainControlsToolbar/actionOpenData")
        self.pick_file("FileOpenDialog", name)

    def save_data(self, name, every_time=False):
        self.do("MainControlsToolbar/actionSaveData")
        self.pick_file("FileSaveDialog", name)
        if every_time:
            self.do(f"{WRITER}/WriteTimeSteps/CheckBox", "set_boolean", "true")
        self.do("WriterSettingsDialog/widget/OKButton")

    def reset_session(self):
        self.menu("menu_Edit", "actionDelete_All")
        self.do("1QMessageBox0/qt_msgbox_buttonbox/1QPushButton0")

    def play(self, plugins=PLUGIN.parent):
        """Fails if a widget is missing or not as expected, or if ParaView logs an error or a warning."""
        ElementTree(self.events).write(self.folder / "events.xml", encoding="utf-8", xml_declaration=True)
        (self.folder / "runtime").mkdir(mode=0o700)
        run("paraview", "--dr", f"--test-script={self.folder / 'events.xml'}", "--exit", folder=self.folder,
            PV_PLUGIN_PATH=str(plugins), XDG_RUNTIME_DIR=str(self.folder / "runtime"))
