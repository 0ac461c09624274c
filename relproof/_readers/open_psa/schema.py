"""What the format's schema allows on and in each element, so that nothing in a file is passed over.

The number and kinds of an element's operands are checked where they are read.
"""

from collections.abc import Mapping

from symbolic.errors import InputError, did_you_mean

EVENT_KINDS = ("gate", "basic-event", "house-event")
UNITS = ("bool", "int", "float", "hours", "hours-1", "years", "years-1", "fit", "demands")
INCLUDES = ("include", "xi:include")
DOCUMENTATION = ("label", "attributes")

# These layers use fault trees and do not change them, so a tree can be analysed without them.
OTHER_LAYERS = {
    "define-event-tree": "event tree",
    "define-initiating-event": "initiating event",
    "define-initiating-event-group": "initiating event group",
    "define-consequence": "consequence",
    "define-consequence-group": "consequence group",
    "define-rule": "event tree rule",
    "define-extern-library": "external library",
    "define-extern-function": "external function",
}
NOT_MODELLED = {
    **OTHER_LAYERS,
    "define-substitution": "substitution",
    "define-alignment": "alignment",
    "define-mission": "phased mission",
    "extern-function": "external function",
    "test-initiating-event": "test of the initiating event",
    "test-functional-event": "test of the functional event",
}

# The elements that may hold a label and attributes.
_DOCUMENTED = {
    "opsa-mef": ("name",),
    "define-fault-tree": ("name",),
    "define-component": ("name", "role"),
    **{f"define-{kind}": ("name", "role") for kind in EVENT_KINDS},
    "define-parameter": ("name", "role", "unit"),
    "define-CCF-group": ("name", "model"),
}
# An element that is not listed has no attribute.
_ATTRIBUTES: Mapping[str, tuple[str, ...]] = {
    **_DOCUMENTED,
    **dict.fromkeys(EVENT_KINDS, ("name",)),
    **dict.fromkeys(("constant", "bool", "int", "float"), ("value",)),
    "event": ("name", "type"),
    "atleast": ("min",),
    "cardinality": ("min", "max"),
    "parameter": ("name", "unit"),
    "system-mission-time": ("unit",),
    "factor": ("level",),
    "attribute": ("name", "value", "type"),
    "include": ("file",),
    "xi:include": ("href", "xpointer", "parse"),
}
_CHOICES = {"role": ("public", "private"), "unit": UNITS, "type": EVENT_KINDS, "parse": ("xml",)}
_EMPTY = frozenset(
    {"event", *EVENT_KINDS, "constant", "bool", "int", "float", "parameter", "label", "attribute", *INCLUDES}
)
# XML's own attributes, which say nothing about the model.
_XML_ATTRIBUTES = frozenset(
    {
        "xmlns",
        "xml:lang",
        "xml:space",
        "xml:id",
        "xml:base",
        "xsi:schemaLocation",
        "xsi:noNamespaceSchemaLocation",
    }
)

_HOUSE_VALUE = 'Give the value inside it, as <constant value="true"/>.'
_NUMBER = 'Give the value inside it, as <float value="0.01"/>.'
_VALUE_MENDS = {
    "define-house-event": _HOUSE_VALUE,
    **dict.fromkeys(("define-basic-event", "define-parameter", "factor", "distribution"), _NUMBER),
}


def check_attributes(tag: str, attributes: dict[str, str]) -> None:
    """Also strip the white space round each value, to which the schema gives no meaning."""
    allowed = _ATTRIBUTES.get(tag, ())
    for name, written in attributes.items():
        value = attributes[name] = written.strip()
        if name not in allowed:
            if name not in _XML_ATTRIBUTES and not name.startswith("xmlns:"):
                raise InputError(f"<{tag}> has no attribute '{name}'", mend=_attribute_mend(tag, name))
        elif name in _CHOICES and tag != "attribute" and value not in _CHOICES[name]:
            *others, last = _CHOICES[name]
            choices = f"{', '.join(others)} or {last}" if others else last
            cause = f"the {name} of <{tag}> is {choices}, not '{value[:30]}'"
            raise InputError(cause, mend=_choice_mend(name, value))


def check_child(parent: str, tag: str) -> None:
    if parent in _EMPTY:
        raise InputError(f"<{parent}> cannot hold an element, and holds <{tag}>")
    if (parent == "attributes") != (tag == "attribute"):
        raise InputError(f"<{tag}> cannot stand in <{parent}>", mend="<attributes> holds only <attribute>.")
    if tag in DOCUMENTATION and parent not in _DOCUMENTED:
        raise InputError(f"<{parent}> cannot hold <{tag}>", mend="Move it into a definition.")


def stray_text(tag: str, text: str) -> InputError:
    text = " ".join(text.split())[:30]
    if "value" in _ATTRIBUTES.get(tag, ()):
        mend = f'Write <{tag} value="{text}"/>.'
    elif tag in ("event", *EVENT_KINDS, "parameter"):
        mend = f'Its name is an attribute, as in <{tag} name="{text}"/>.'
    else:
        mend = f"{_VALUE_MENDS.get(tag, '')} Words go in a <label> or a comment.".strip()
    return InputError(f"<{tag}> cannot hold the text '{text}'", mend=mend)


def _choice_mend(name: str, value: str) -> str:
    if name == "unit" and not value.isalpha():  # the nearest spelling to 1/year is years
        return "A rate is in hours-1, years-1 or fit."
    guess = did_you_mean(value, _CHOICES[name])
    return guess if guess.startswith("Did") else ""


def _attribute_mend(tag: str, name: str) -> str:
    allowed = _ATTRIBUTES.get(tag, ())
    if (guess := did_you_mean(name, allowed)).startswith("Did"):
        return guess
    if name in ("value", "probability") and tag in _VALUE_MENDS:
        return _VALUE_MENDS[tag]
    if name in ("negated", "negate", "not", "complement"):
        return "To negate it, put it inside <not>."
    if not allowed:  # either it takes none, or it is misspelt
        known = did_you_mean(tag, _ATTRIBUTES)
        return known if known.startswith("Did") else ""
    takes = f"It takes {', '.join(allowed)}."
    return f"{takes} Other data go in <attributes>." if tag in _DOCUMENTED else takes
