package dev.skymargin.engine.airspace.tracks;

import dev.skymargin.engine.state.Digests;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.models.airspace.Position;
import dev.skymargin.models.airspace.Spell;
import java.util.Comparator;
import java.util.List;

/**
 * One pair's passing or loss within one minute.
 *
 * @param echo whether the two looked like one aircraft
 * @param over whether both were seen for long enough after it to say that it has ended
 */
record Contact(
    Key key, Spell spell, Sighting.Who first, Sighting.Who second, boolean echo, boolean over) {
  /**
   * Contacts with one key that are close in time make one encounter. {@code wild} ones rest on a
   * wild altitude.
   */
  record Key(String first, String second, boolean loss, boolean wild) {
    static final Comparator<Key> ORDER =
        Comparator.comparing(Key::first)
            .thenComparing(Key::second)
            .thenComparing(Key::loss)
            .thenComparing(Key::wild);

    static Key unpack(Unpacker in) {
      return new Key(in.text(), in.text(), in.flag(), in.flag());
    }

    Packer pack() {
      return Packer.of(first).text(second).flag(loss).flag(wild);
    }
  }

  /** With a later one. It is an echo only if it is one all along. */
  Contact and(Contact later) {
    Spell both = spell.and(later.spell);
    Contact closest = both.closest().equals(spell.closest()) ? this : later;
    return new Contact(key, both, closest.first, closest.second, echo && later.echo, later.over);
  }

  static Contact unpack(Key key, Unpacker in) {
    return new Contact(
        key,
        new Spell(
            in.real(),
            in.real(),
            in.real(),
            in.real(),
            in.real(),
            in.real(),
            new Spell.Closest(position(in), position(in), in.real(), in.real(), in.real())),
        Sighting.Who.parse(in.text()),
        Sighting.Who.parse(in.text()),
        in.flag(),
        in.flag());
  }

  void packInto(Packer out) {
    packFindingsInto(out).flag(over);
  }

  /** Differs whenever its journal entry would. */
  String digest() {
    return Digests.shortHex(packFindingsInto(new Packer()));
  }

  private Packer packFindingsInto(Packer out) {
    Spell.Closest closest = spell.closest();
    out.real(spell.fromMs())
        .real(spell.toMs())
        .real(spell.closeMs())
        .real(spell.overlapMs())
        .real(spell.leastNm())
        .real(spell.leastFt());
    for (Position at : List.of(closest.first(), closest.second())) {
      out.real(at.timeMs()).real(at.x()).real(at.y()).real(at.z()).real(at.altitudeFt());
    }
    return out.real(closest.kept())
        .real(closest.apartNm())
        .real(closest.angleDeg())
        .text(first.text())
        .text(second.text())
        .flag(echo);
  }

  private static Position position(Unpacker in) {
    return new Position(in.real(), in.real(), in.real(), in.real(), in.real());
  }
}
