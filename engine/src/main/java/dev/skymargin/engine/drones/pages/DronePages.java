package dev.skymargin.engine.drones.pages;

import dev.skymargin.engine.kind.Pages;

/** A drone region needs only the files beside this class. */
public final class DronePages implements Pages {}
