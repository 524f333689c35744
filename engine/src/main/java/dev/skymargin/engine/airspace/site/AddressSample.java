package dev.skymargin.engine.airspace.site;

import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The least few hashes of some aircraft's addresses. Two such samples show how many aircraft two
 * groups share (Broder 1997).
 */
public final class AddressSample {
  private static final int SIZE = 8;
  private static final int RADIX = 36;

  private final NavigableSet<Integer> hashes = new TreeSet<>();

  public static AddressSample parse(String text) {
    AddressSample sample = new AddressSample();
    Stream.of(text.split(" ", -1))
        .filter(hash -> !hash.isEmpty())
        .forEach(hash -> sample.add(Integer.parseInt(hash, RADIX)));
    return sample;
  }

  public void add(String address) {
    // Addresses are given out in blocks, so their bits must be mixed.
    int mixed = address.hashCode() * 0x9E3779B1;
    add(((mixed ^ (mixed >>> 15)) * 0x85EBCA6B) >>> 7);
  }

  public void addAll(AddressSample other) {
    other.hashes.forEach(this::add);
  }

  /**
   * The share of these aircraft that are not among some others. It is 1 where the samples cannot
   * tell.
   */
  public double shareNotIn(AddressSample others) {
    Set<Integer> comparable =
        others.hashes.size() < SIZE ? hashes : hashes.headSet(others.hashes.last(), true);
    return comparable.isEmpty()
        ? 1
        : (double) comparable.stream().filter(hash -> !others.hashes.contains(hash)).count()
            / comparable.size();
  }

  public String text() {
    return hashes.stream()
        .map(hash -> Integer.toString(hash, RADIX))
        .collect(Collectors.joining(" "));
  }

  private void add(int hash) {
    if ((hashes.size() < SIZE || hash < hashes.last())
        && hashes.add(hash)
        && hashes.size() > SIZE) {
      hashes.pollLast();
    }
  }
}
