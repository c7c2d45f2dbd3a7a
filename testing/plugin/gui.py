"""Records what a user would do in ParaView's window, and has ParaView's own test player do it."""
from xml.etree.ElementTree import Element, ElementTree, SubElement, parse

from support import IS_PARAVIEW_6, PLUGIN, run

PANEL = "propertiesDock/propertiesPanel"
PROPERTIES = f"{PANEL}/scrollArea/qt_scrollarea_viewport/scrollAreaWidgetContents/PropertiesFrame/ProxyPanel"
PIPELINE = "pipelineBrowserDock/pipelineBrowser"
DISPLAY = f"{PANEL}/scrollArea/qt_scrollarea_viewport/scrollAreaWidgetContents/DisplayFrame/ProxyPanel"
VIEWS = "centralwidget/MultiViewWidget/CoreWidget/qt_tabwidget_stackedwidget/MultiViewWidget1/Container"
ANIMATION = "SaveAnimationDialog/scrollArea/qt_scrollarea_viewport/Container/ProxyWidget"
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

    def press(self, name):
        self.do(f"{PROPERTIES}/{name}/1QPushButton0")

    def pause(self, seconds):
        SubElement(self.events, "pqevent", object="pqClientMainWindow", command="pause",
                   arguments=str(round(1000 * seconds)))

    def choose(self, name, choice):
        self.do(f"{PROPERTIES}/{name}/ComboBox", "activated", choice)

    def type(self, widget, text):
        self.do(f"{PROPERTIES}/{widget}", "set_string", text)

    def select(self, item):
        """`item` is a path of rows in the pipeline browser, below the server."""
        self.do(PIPELINE, "currentChanged", "".join(f"/{row}" for row in [0, *item]) + "|0")

    def activate_view(self, frame):
        for command in "mousePress", "mouseRelease":
            self.do(f"{VIEWS}/{frame}/CentralWidgetFrame/Viewport", command, "(0.02,0.02,1,1,0)")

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

    def save_animation(self, name):
        self.menu("menu_File", "actionFileSaveAnimation")
        self.pick_file("SaveAnimationFileDialog", name)
        self.do(f"{ANIMATION}/SaveAllViews/CheckBox", "set_boolean", "true")
        for side, pixels in ("width", 400), ("height", 200):
            self.do(f"{ANIMATION}/ImageResolution/{side}", "set_string", pixels)
        self.do("SaveAnimationDialog/widget/OKButton")

    def save_state(self, name):
        self.menu("menu_File", "actionFileSaveServerState")
        self.pick_file("FileSaveServerStateDialog", name)

    def reset_session(self):
        self.menu("menu_Edit", "actionDelete_All")
        if not IS_PARAVIEW_6:  # which does not ask
            self.do("1QMessageBox0/qt_msgbox_buttonbox/1QPushButton0")

    def run_script(self, name, text):
        """In the Python shell, which must be open."""
        (self.folder / name).write_text(text)
        self.do("pythonShellDock/pythonShell/runScriptButton")
        self.pick_file("pythonShellDock/pythonShell/PythonShellRunScriptDialog", name)

    def play(self, **expected):
        """Fails if a widget is missing or not as expected, or if ParaView logs other errors or warnings than that."""
        ElementTree(self.events).write(self.folder / "events.xml", encoding="utf-8", xml_declaration=True)
        (self.folder / "runtime").mkdir(mode=0o700)
        (self.folder / "temporary").mkdir()
        printed = run("paraview", "--dr", f"--test-script={self.folder / 'events.xml'}", "--exit", folder=self.folder,
                      PV_PLUGIN_PATH=str(PLUGIN.parent), XDG_RUNTIME_DIR=str(self.folder / "runtime"),
                      TMPDIR=str(self.folder / "temporary"), **expected)
        assert "warning: In" not in printed and "critical: In" not in printed, printed  # Qt's own
        return printed


def proxies_in(state, kind):
    """The properties of each proxy of a saved state whose type has `kind` in its name, as lists of texts."""
    return [{property.get("name"): [element.get("value") for element in property.findall("Element")]
             for property in proxy.findall("Property")}
            for proxy in parse(state).iter("Proxy") if kind in proxy.get("type", "")]
