"""The kinds of action, dealt like cards so that even a short run has most of them."""

from collections.abc import Callable
from typing import NamedTuple

KINDS = {}


class Kind(NamedTuple):
    act: Callable  # returns False if there was nothing to do it to
    cards: int
    pages: tuple[str, ...]  # where it can be done
    under_lock: bool  # the screen alone confirms it
    when_behind: bool  # a tab that has not seen the other's changes may try it


def action(cards, *pages, under_lock=True, when_behind=False):
    def register(act):
        KINDS[act.__name__] = Kind(act, cards, pages, under_lock, when_behind)
        return act

    return register


def deal(random, suits):
    """Of the next few cards, first one that `suits`: users do several things on a page before they leave."""
    while True:
        deck = [name for name, kind in KINDS.items() for _ in range(kind.cards)]
        random.shuffle(deck)
        while deck:
            yield deck.pop(next((at for at, name in enumerate(deck[:10]) if suits(KINDS[name])), 0))
