package dev.skymargin.engine.airport.figures;

import dev.skymargin.models.airport.TrafficGroup;
import dev.skymargin.schemas.Doubt;
import java.util.List;

/**
 * The traffic that one window, from {@code fromMs} to {@code toMs}, may lack.
 *
 * @param inOutages that of its outages, as far as its mix is known. The rest has the window's own
 */
public record PutBack(List<Doubt> doubts, List<TrafficGroup> inOutages, long fromMs, long toMs) {}
