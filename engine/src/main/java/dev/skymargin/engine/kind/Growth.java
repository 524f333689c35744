package dev.skymargin.engine.kind;

import java.util.List;
import java.util.Set;

/**
 * How a kind of site's figures follow its traffic, when the mix stays the same.
 *
 * @param measure the figure that says how much traffic there is: its total, or the sum of its parts
 * @param unit what that counts, for people
 * @param proportional the figures that grow in step with it
 * @param links the terms between the two. If one is pinned, they no longer do. One that is not
 *     proportional counts pairs
 * @param aircraft the classes or categories that can grow alone. Empty where they are types
 */
public record Growth(
    String measure,
    String unit,
    Set<String> proportional,
    Set<String> links,
    List<String> aircraft) {}
