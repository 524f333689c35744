# What an airspace adds to the server's openapi.yaml.
paths:
  /api/sites/{id}/encounters:
    get:
      summary: An airspace's losses of separation and passings in a window, worst first
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/SiteId"}
        - {$ref: "#/components/parameters/At"}
        - {$ref: "#/components/parameters/Hindsight"}
        - {$ref: "#/components/parameters/Window"}
        - {name: kind, in: query, schema: {enum: [all, loss, passing], default: all}}
        - {name: standing, in: query, description: Whether the figures count them, schema: {enum: [counted, left-aside, all], default: counted}}
        - {name: limit, in: query, description: "Default is 1,000 as JSON, and else all", schema: {type: integer, minimum: 1, maximum: 40000}}
        - {name: format, in: query, schema: {enum: [json, csv, geojson], default: json}}
      responses:
        "200":
          description: The encounters. As CSV or GeoJSON each is a row or a point, without its tracks
          content:
            text/csv: {}
            application/geo+json: {schema: {$ref: "#/components/schemas/Features"}}
            application/json:
              schema:
                type: object
                properties:
                  site: {type: string}
                  window: {type: string}
                  total: {description: "Those that match, before the limit", type: integer}
                  unlisted: {description: "Those that the figures count, and that are too old or too many for this list", type: integer}
                  encounters: {type: array, items: {$ref: "#/components/schemas/Encounter"}}
        default: {$ref: "#/components/responses/Error"}
  /api/sites/{id}/encounters/{encounter}:
    get:
      summary: One encounter, with its tracks
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/SiteId"}
        - {$ref: "#/components/parameters/EncounterId"}
        - {name: format, in: query, schema: {enum: [json, geojson], default: json}}
      responses:
        "200": {description: Its latest revision, content: {application/json: {schema: {$ref: "#/components/schemas/Encounter"}}, application/geo+json: {schema: {$ref: "#/components/schemas/Features"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/sites/{id}/encounters/{encounter}/set-aside:
    post:
      summary: Take an encounter out of the figures, with all else that its pair did in that time
      description: The answer is 409 unless the encounter counts.
      x-role: operator
      parameters: [{$ref: "#/components/parameters/SiteId"}, {$ref: "#/components/parameters/EncounterId"}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Answer"}}}}
      responses:
        "202": {description: "It is in the site's journal, and an assessment follows", content: {application/json: {schema: {$ref: "#/components/schemas/EncounterReview"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/sites/{id}/encounters/{encounter}/restore:
    post:
      summary: Count an encounter again
      description: The answer is 409 unless a reviewer has set it aside.
      x-role: operator
      parameters: [{$ref: "#/components/parameters/SiteId"}, {$ref: "#/components/parameters/EncounterId"}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Answer"}}}}
      responses:
        "202": {description: "It is in the site's journal, and an assessment follows", content: {application/json: {schema: {$ref: "#/components/schemas/EncounterReview"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/sites/{id}/encounter-map:
    get:
      summary: An airspace's boundary, the squares that hold its passings, and its worst 1,000 losses
      x-role: viewer
      parameters: [{$ref: "#/components/parameters/SiteId"}, {$ref: "#/components/parameters/At"}, {$ref: "#/components/parameters/Hindsight"}, {$ref: "#/components/parameters/Window"}]
      responses:
        "200": {description: "Each feature's `role` is boundary, square or encounter", content: {application/geo+json: {schema: {$ref: "#/components/schemas/Features"}}}}
        default: {$ref: "#/components/responses/Error"}
components:
  parameters:
    EncounterId: {name: encounter, in: path, required: true, schema: {type: string}}
  schemas:
    Encounter:
      description: As on the topic skymargin.encounters, whose schema has each field's meaning
      type: object
      properties:
        site: {type: string}
        id: {type: string}
        revision: {type: integer}
        kind: {enum: [LOSS_OF_SEPARATION, PASSING]}
        standing: {enum: [COUNTED, SET_ASIDE, ECHO, WILD_ALTITUDE]}
        from: {type: string, format: date-time}
        to: {type: string, format: date-time}
        time: {type: string, format: date-time}
        latitude: {type: number}
        longitude: {type: number}
        geometry: {enum: [same, crossing, opposite]}
        kept: {type: [number, "null"]}
        severity: {type: [string, "null"]}
        horizontalNm: {type: number}
        verticalFt: {type: number}
        leastHorizontalNm: {type: number}
        leastVerticalFt: {type: number}
        overlap: {type: boolean}
        minimumNm: {type: number}
        minimumFt: {type: number}
        first: {$ref: "#/components/schemas/EncounterFlight"}
        second: {$ref: "#/components/schemas/EncounterFlight"}
        review: {anyOf: [{$ref: "#/components/schemas/EncounterReview"}, {type: "null"}]}
    EncounterFlight:
      type: object
      properties:
        icao24: {type: string}
        callsign: {type: [string, "null"]}
        type: {type: [string, "null"]}
        altitudeFt: {type: number}
        track:
          type: array
          items: {type: object, properties: {time: {type: string, format: date-time}, latitude: {type: number}, longitude: {type: number}, altitudeFt: {type: number}}}
    EncounterReview:
      type: object
      properties:
        from: {type: string, format: date-time}
        to: {type: string, format: date-time}
        airspace: {type: string}
        first: {type: string}
        second: {type: string}
        setAside: {type: boolean}
        reviewer: {type: string}
        verified: {type: boolean}
        reason: {type: string}
        reviewedAt: {type: string, format: date-time}
