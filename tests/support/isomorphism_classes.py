"""The class of graphs that each isomorphism problem takes, by the problem's name."""

from bitwitness.generators.isomorphism.classes import class_of
from bitwitness.model.problems import isomorphism
from bitwitness.model.signature import Signature

CLASSES = {
    signature.name: class_of(signature)
    for signature in vars(isomorphism).values()
    if isinstance(signature, Signature) and signature is not isomorphism.MIN_ROTATION
}
