package dev.skymargin.models.aircraft;

/** The box around an aircraft. */
public record AircraftSize(double lengthFt, double spanFt, double heightFt) {}
