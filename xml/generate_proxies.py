"""Expands the <Options>, <Include>, <Arrays> and <Account> elements of proxies.xml into ParaView's XML.

Usage: generate_proxies.py LIBMRCM OUTPUT [SOURCE]
SOURCE is another file of this folder, to expand in its place.
"""
import copy
import dataclasses
import re
import sys
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent, parse

import panels
from option_table import GROUPS, Option, read_options

TAGS = {"real": "Double", "integer": "Int", "switch": "Int", "choice": "Int", "text": "String", "path": "String"}
SLIDER_LIMIT = 20  # ParaView gives a slider to any property with two bounds


def label(name: str) -> str:
    """ParaView makes the Python name from the label, so that is the name with spaces."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", name)


def documentation(option: Option) -> str:
    metric, _, field = option.unit.partition("; ")
    if field:
        return f"{option.help} Unit: {metric} (Metric), or {field} (Field)."
    return f"{option.help} Unit: {option.unit}." if option.unit else option.help


def value(option: Option, text: str) -> str:
    return str(option.choices.index(text)) if option.choices else text


def add_domain(element: Element, option: Option) -> None:
    if option.kind == "choice":
        domain = SubElement(element, "EnumerationDomain", name="choices")
        for choice in option.choices:
            SubElement(domain, "Entry", text=choice, value=value(option, choice))
    elif option.kind == "switch":
        SubElement(element, "BooleanDomain", name="switch")
    elif option.kind == "path":
        SubElement(element, "FileListDomain", name="files")
    elif option.kind == "real" and option.minimum in (0, 1) and option.maximum <= SLIDER_LIMIT:
        SubElement(element, "DoubleRangeDomain", name="range", min=f"{option.minimum:g}", max=f"{option.maximum:g}")


def show_only_if(element: Element, name: str, values: list[str]) -> None:
    SubElement(element.findall("Hints")[0], "PropertyWidgetDecorator", type="GenericDecorator", mode="visibility",
               property=name, values=" ".join(values))


def add_hints(element: Element, option: Option, offered: dict[str, Option]) -> None:
    hints = SubElement(element, "Hints")
    for name, texts in panels.conditions(option.name, option.group):
        if name in offered:
            show_only_if(element, name, [value(offered[name], text) for text in texts])
    if option.name in panels.EXAMPLES:
        SubElement(hints, "Widget", type="multi_line")
        SubElement(hints, "PlaceholderText").text = panels.EXAMPLES[option.name]
    if option.name in ("ResultFileName", "SummaryFileName"):
        SubElement(hints, "AcceptAnyFile")


def option_property(option: Option, offered: dict[str, Option]) -> Element:
    tag = TAGS[option.kind]
    element = Element(f"{tag}VectorProperty", name=option.name, label=label(option.name),
                      command="SetTextOption" if tag == "String" else "SetOption", initial_string=option.name,
                      number_of_elements=str(option.count), default_values=value(option, option.default),
                      panel_visibility="default" if option.name in panels.BASIC else "advanced", animateable="0")
    add_domain(element, option)
    add_hints(element, option, offered)
    SubElement(element, "Documentation").text = documentation(option)
    return element


def property_group(title: str, properties: list[Element]) -> list[Element]:
    group = Element("PropertyGroup", label=title)
    group.extend([Element("Property", name=element.attrib["name"]) for element in properties])
    return [*properties, group]


def expand_options(request: Element, table: dict[str, Option]) -> list[Element]:
    """`names` lists groups, or single options, in the order of the panel. `unless` is a switch that hides them.
    `defaults` lists settings, as Name=Value, that this proxy starts with in place of the table's."""
    names = request.attrib["names"].split()
    offered = {name: option for name, option in table.items() if option.group in names or name in names}
    for name, text in (setting.split("=") for setting in request.get("defaults", "").split()):
        offered[name] = dataclasses.replace(offered[name], default=text)
    elements = []
    for group in dict.fromkeys(name if name in GROUPS else table[name].group for name in names):
        members = [option for option in offered.values() if option.group == group]
        properties = [option_property(option, offered) for option in members]
        if switch := request.get("unless"):
            for element in properties:
                show_only_if(element, switch, ["0"])
        elements += property_group(group, properties)
    return elements


def expand_arrays(request: Element) -> list[Element]:
    properties = []
    for array in request:
        role = array.attrib["role"]
        element = Element("StringVectorProperty", name=f"{role}Array", label=f"{role} Array", command="SetInputArray",
                          initial_string=role, number_of_elements="5", element_types="0 0 0 0 2",
                          default_values=f"0;0;0;1;{role}", default_values_delimiter=";", animateable="0")
        domain = SubElement(element, "ArrayListDomain", name="array_list", input_domain_name="input_array")
        if array.get("optional"):
            domain.set("none_string", "None")
        SubElement(SubElement(domain, "RequiredProperties"), "Property", name="Input", function="Input")
        # ParaView would otherwise put some other array in the place of a missing one.
        SubElement(SubElement(element, "Hints"), "NoDefault")
        SubElement(element, "Documentation").text = array.text
        properties.append(element)
    return property_group("Arrays", properties)


def expand_account(request: Element, table: dict[str, Option]) -> Element:
    """`when` lists settings, as Name=Choice, one of which must hold for the panel to show it."""
    element = Element("StringVectorProperty", name="FileAccount", label="File Account", command="GetFileAccount",
                      information_only="1", number_of_elements="1", default_values="", panel_visibility="default")
    hints = SubElement(element, "Hints")
    SubElement(hints, "Widget", type="multi_line")
    if settings := request.get("when"):
        either = SubElement(SubElement(hints, "PropertyWidgetDecorator", type="CompositeDecorator"), "Expression",
                            type="or")
        for name, choice in (setting.split("=") for setting in settings.split()):
            SubElement(either, "PropertyWidgetDecorator", type="GenericDecorator", mode="visibility", property=name,
                       value=value(table[name], choice))
    SubElement(element, "Documentation").text = "What was read from each file, and what was passed over."
    return element


def expand(parent: Element, parts: dict[str, Element], table: dict[str, Option]) -> Element:
    children: list[Element] = []
    for child in parent:
        if child.tag == "Options":
            children += expand_options(child, table)
        elif child.tag == "Arrays":
            children += expand_arrays(child)
        elif child.tag == "Account":
            children.append(expand_account(child, table))
        elif child.tag == "Include":
            children += expand(copy.deepcopy(parts[child.attrib["part"]]), parts, table)
        elif child.tag != "Part":
            children.append(expand(child, parts, table))
    parent[:] = children
    return parent


def proxies(table: dict[str, Option], source: str = "proxies.xml") -> Element:
    root = parse(Path(__file__).with_name(source)).getroot()
    return expand(root, {part.attrib["name"]: part for part in root.findall("Part")}, table)


if __name__ == "__main__":
    tree = ElementTree(proxies(read_options(sys.argv[1]), *sys.argv[3:]))
    indent(tree)
    tree.write(sys.argv[2])
