# The server adds each kind of site's own openapi.yaml to this one, and fills in the kinds of record.
openapi: 3.1.0
info:
  title: Skymargin
  version: "0.3"
  description: >-
    Any copy of the monitor answers for any site. A reply has every field of its schema, with null for what does not
    apply, and a later release may add more. A route that would give figures answers 503 while they may be out of
    date. A body other than a site's or a draft's may be at most 1 MiB.
    With accounts, a route needs the role in its `x-role`, and answers 401 with no
    account, 403 to a lower role or another origin's page, and 429 to a flood of wrong tokens. An operator is also a
    viewer, and an admin is all. With no accounts, each such route needs the token if the server has one, but for reads
    under `--open-reads`. If it has neither,
    the server answers 403 to a Host that is not loopback, and to a write from another origin's page.
  license: {name: Apache-2.0, identifier: Apache-2.0}
security: [{}, {token: []}]
paths:
  /:
    get:
      summary: The dashboard
      x-role: anyone
      responses:
        "200": {description: The page, content: {text/html: {}}}
  /assets/{name}:
    get:
      summary: A file of the dashboard. The names may change in any release
      x-role: anyone
      parameters: [{name: name, in: path, required: true, schema: {type: string}}]
      responses:
        "200": {description: The file, content: {text/javascript: {}, text/css: {}, image/svg+xml: {}}}
        default: {$ref: "#/components/responses/Error"}
  /assets/{kind}/{name}:
    get:
      summary: A file of the dashboard that belongs to one kind of site. The names may change in any release
      x-role: anyone
      parameters:
        - {name: kind, in: path, required: true, schema: {type: string}}
        - {name: name, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: The file, content: {text/javascript: {}, text/css: {}, image/svg+xml: {}}}
        default: {$ref: "#/components/responses/Error"}
  /auth/session:
    get:
      summary: Whose account this request has, if any. It renews a screen's cookie
      x-role: anyone
      responses:
        "200": {description: The state, content: {application/json: {schema: {$ref: "#/components/schemas/Session"}}}}
        default: {$ref: "#/components/responses/Error"}
    post:
      summary: Sign a browser in with a token, which it then keeps in a cookie
      x-role: anyone
      requestBody: {required: true, content: {application/json: {schema: {type: object, required: [token], properties: {token: {type: string}}}}}}
      responses:
        "200": {description: It is signed in, content: {application/json: {schema: {$ref: "#/components/schemas/Session"}}}}
        default: {$ref: "#/components/responses/Error"}
    delete:
      summary: Sign a browser out
      x-role: anyone
      responses:
        "200":
          description: Its cookies are removed. It must go to `next` to sign out at the provider too, and `problem` says if it cannot
          content: {application/json: {schema: {type: object, properties: {next: {type: [string, "null"]}, problem: {type: [string, "null"]}}}}}
        default: {$ref: "#/components/responses/Error"}
  /auth/login:
    get:
      summary: Send a browser to the OpenID Connect provider
      x-role: anyone
      responses:
        "303": {description: To the provider, content: {text/plain: {}}}
        default: {$ref: "#/components/responses/NotSignedIn"}
  /auth/callback:
    get:
      summary: Where the provider sends the browser back to
      x-role: anyone
      parameters: [{name: code, in: query, schema: {type: string}}, {name: state, in: query, schema: {type: string}}]
      responses:
        "303": {description: To the dashboard, content: {text/plain: {}}}
        default: {$ref: "#/components/responses/NotSignedIn"}
  /health/live:
    get:
      summary: Whether the process answers. It ends by itself when it cannot go on
      x-role: anyone
      responses:
        "200": {description: It does, content: {application/json: {schema: {type: object, properties: {live: {const: true}}}}}}
  /health/ready:
    get:
      summary: Whether this copy processes records
      x-role: anyone
      responses:
        "200": {description: It does, content: {application/json: {schema: {type: object, properties: {ready: {const: true}}}}}}
        default: {$ref: "#/components/responses/Error"}
  /metrics:
    get:
      summary: Metrics for Prometheus
      x-role: viewer
      responses:
        "200": {description: The text format, content: {text/plain: {}}}
        default: {$ref: "#/components/responses/Error"}
  /api/openapi.yaml:
    get:
      summary: This file
      x-role: anyone
      responses:
        "200": {description: This file, content: {application/yaml: {}}}
  /api/status:
    get:
      summary: How this copy and its receivers fare
      x-role: viewer
      responses:
        "200": {description: Also without Kafka, content: {application/json: {schema: {$ref: "#/components/schemas/ServerStatus"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/signing-key:
    get:
      summary: The Ed25519 public key with which this copy signs checkpoints
      x-role: viewer
      responses:
        "200": {description: As PEM. Also without Kafka, content: {application/x-pem-file: {}}}
        default: {$ref: "#/components/responses/Error"}
  /api/events:
    get:
      summary: Server-sent events
      x-role: viewer
      description: >-
        First `status` and `sites`, then the others as they happen, and `status` every second. Trust the figures only
        while that comes and says `ready`. Nothing is replayed after a break. A client that is 5 s behind is dropped.
      x-events:
        status: {$ref: "#/components/schemas/ServerStatus"}
        sites: {type: array, items: {$ref: "#/components/schemas/SiteSummary"}}
        site: {$ref: "#/components/schemas/SiteSummary"}
        removed: {type: object, properties: {site: {type: string}}}
        alert: {$ref: "#/components/schemas/Alert"}
      responses:
        "200": {description: The stream, content: {text/event-stream: {}}}
        default: {$ref: "#/components/responses/Error"}
  /api/guide:
    get:
      summary: The demo's guide and its simulated aircraft. Both are empty for any other monitor
      x-role: viewer
      responses:
        "200":
          description: The guide
          content:
            application/json:
              schema:
                type: object
                properties:
                  steps: {type: array, items: {type: object, properties: {title: {type: string}, text: {type: string}, site: {type: string}, panel: {type: string}, news: {type: string}}}}
                  aircraft: {type: array, items: {type: object, properties: {site: {type: string}, callsign: {type: string}, lat: {type: number}, lon: {type: number}, trackDeg: {type: number}, heightFt: {type: integer}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/sites:
    get:
      summary: Every site, worst first
      x-role: viewer
      responses:
        "200": {description: The sites, content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/SiteSummary"}}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/sites/{id}:
    get:
      summary: A site's latest assessment
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/SiteId"}
        - {$ref: "#/components/parameters/At"}
        - {$ref: "#/components/parameters/Hindsight"}
        - {name: format, in: query, schema: {enum: [json, csv], default: json}}
      responses:
        "200": {description: All its figures, content: {application/json: {schema: {$ref: "#/components/schemas/Assessment"}}, text/csv: {}}}
        default: {$ref: "#/components/responses/Error"}
    put:
      summary: Apply a site, under the account's name. A server with no accounts answers 403
      x-role: admin
      parameters: [{$ref: "#/components/parameters/SiteId"}]
      requestBody:
        required: true
        description: At most 64 MiB. Each file that the site file refers to is one more part, under the name that it has there.
        content:
          multipart/form-data:
            schema:
              type: object
              required: [site, reason]
              properties: {site: {description: The site file, contentMediaType: application/yaml}, reason: {type: string, minLength: 1, maxLength: 1000}}
      responses:
        "200": {description: It is in force, content: {application/json: {schema: {$ref: "#/components/schemas/Applied"}}}}
        "202": {description: It is journaled and waits for the monitor, content: {application/json: {schema: {$ref: "#/components/schemas/Applied"}}}}
        default: {$ref: "#/components/responses/Error"}
    delete:
      summary: Stop watching a site and forget its traffic. Its journal stays. A server with no accounts answers 403
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/SiteId"}
        - {name: reason, in: query, required: true, schema: {type: string, minLength: 1, maxLength: 1000}}
      responses:
        "200": {description: The removal is journaled, content: {application/json: {schema: {type: object, properties: {removed: {type: string}}}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/sites/{id}/file:
    get:
      summary: The site file that is in force
      x-role: viewer
      parameters: [{$ref: "#/components/parameters/SiteId"}]
      responses:
        "200": {description: The file, content: {application/json: {schema: {$ref: "#/components/schemas/SiteFile"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/kinds/{kind}/template:
    get:
      summary: A site file to start from, as `site new` prints it
      x-role: viewer
      parameters:
        - {name: kind, in: path, required: true, schema: {type: string}}
        - {name: code, in: query, schema: {type: string}}
      responses:
        "200": {description: The file, content: {application/json: {schema: {$ref: "#/components/schemas/SiteFile"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/airfields:
    get:
      summary: Airfields of the built-in table, the largest first. Up to 8 for a text, or up to 6,000 in a box
      x-role: viewer
      parameters:
        - {name: q, in: query, description: "A code, a name or a town. Without it, give the four edges in degrees", schema: {type: string}}
        - {name: south, in: query, schema: {type: number}}
        - {name: west, in: query, schema: {type: number}}
        - {name: north, in: query, schema: {type: number}}
        - {name: east, in: query, schema: {type: number}}
      responses:
        "200": {description: The list, content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Airfield"}}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/drafts/review:
    post:
      summary: Check a draft of a site, and say what it would change. Nothing changes
      x-role: admin
      requestBody: {$ref: "#/components/requestBodies/Draft"}
      responses:
        "200": {description: It is sound, content: {application/json: {schema: {$ref: "#/components/schemas/DraftReview"}}}}
        "422": {$ref: "#/components/responses/Mistake"}
        default: {$ref: "#/components/responses/Error"}
  /api/drafts/inspection:
    post:
      summary: How one file of traffic would be read under a draft, as `inspect` says it. Nothing changes
      x-role: admin
      requestBody: {$ref: "#/components/requestBodies/Draft"}
      responses:
        "200": {description: "Its plan, also if the file is refused", content: {application/json: {schema: {$ref: "#/components/schemas/Trial"}}}}
        "422": {$ref: "#/components/responses/Mistake"}
        default: {$ref: "#/components/responses/Error"}
  /api/drafts/load:
    post:
      summary: Apply a draft and load any traffic, as `ingest` does. Nothing changes unless every file can be read
      x-role: admin
      requestBody: {$ref: "#/components/requestBodies/Draft"}
      responses:
        "200":
          description: >-
            Lines of JSON: `{stage, done}` as it goes, `{applied}` once the site's version is journaled, and last `{site, version, summary}`
            or `{error}`. Once the body has arrived, the load goes on even if its caller leaves
          content: {application/x-ndjson: {}}
        "422": {$ref: "#/components/responses/Mistake"}
        default: {$ref: "#/components/responses/Error"}
  /api/drafts/study:
    post:
      summary: The study of a draft and its traffic, as `report` writes it. Nothing changes
      x-role: admin
      requestBody: {$ref: "#/components/requestBodies/Draft"}
      responses:
        "200": {description: The study, content: {text/html: {}}}
        "422": {$ref: "#/components/responses/Mistake"}
        default: {$ref: "#/components/responses/Error"}
  /api/sites/{id}/history:
    get:
      summary: The figures with a limit over time
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/SiteId"}
        - {name: figure, in: query, description: Only this name or name/subject, schema: {type: string}}
        - {name: span, in: query, description: How far back from the last assessment. Default is all, schema: {$ref: "#/components/schemas/Length"}}
        - {name: steps, in: query, description: At most about so many, schema: {type: integer, minimum: 1, maximum: 1500, default: 600}}
      responses:
        "200": {description: The history, content: {application/json: {schema: {$ref: "#/components/schemas/History"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/sites/{id}/analysis:
    get:
      summary: One figure's margin, and the terms that have moved
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/SiteId"}
        - {$ref: "#/components/parameters/At"}
        - {$ref: "#/components/parameters/Hindsight"}
        - {name: figure, in: query, description: A name or name/subject. Default is the tightest, schema: {type: string}}
      responses:
        "200": {description: The analysis, content: {application/json: {schema: {$ref: "#/components/schemas/Analysis"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/sites/{id}/map:
    get:
      summary: A layer's contours, with the places and lines that the site's kind draws
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/SiteId"}
        - {$ref: "#/components/parameters/At"}
        - {$ref: "#/components/parameters/Hindsight"}
        - {$ref: "#/components/parameters/Window"}
        - {$ref: "#/components/parameters/Layer"}
      responses:
        "200": {description: A GeoJSON FeatureCollection, content: {application/geo+json: {schema: {$ref: "#/components/schemas/Map"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/sites/{id}/people:
    get:
      summary: The population around a site, in squares, for a picture. Empty for a site whose map shows none
      x-role: viewer
      parameters: [{$ref: "#/components/parameters/SiteId"}, {$ref: "#/components/parameters/At"}, {$ref: "#/components/parameters/Hindsight"}]
      responses:
        "200":
          description: The squares that hold anyone, by their centres
          content: {application/json: {schema: {type: array, items: {type: object, properties: {lat: {type: number}, lon: {type: number}, sideM: {type: number}, people: {type: number}}}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/sites/{id}/risk:
    get:
      summary: A layer's value at one place, and where it comes from
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/SiteId"}
        - {$ref: "#/components/parameters/At"}
        - {$ref: "#/components/parameters/Hindsight"}
        - {$ref: "#/components/parameters/Window"}
        - {$ref: "#/components/parameters/Layer"}
        - {name: lat, in: query, required: true, schema: {type: number}}
        - {name: lon, in: query, required: true, schema: {type: number}}
      responses:
        "200": {description: The value, content: {application/json: {schema: {$ref: "#/components/schemas/Spot"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/sites/{id}/projection:
    get:
      summary: The figures that have a limit, year by year. It changes nothing
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/SiteId"}
        - {name: growth, in: query, description: "Rates a year with commas between, like 4%", schema: {type: string}}
        - {name: years, in: query, description: Default is 10, schema: {type: integer, minimum: 1, maximum: 50}}
        - {name: step, in: query, description: "Changes from a year on, like 3:-15%", schema: {type: string}}
        - {name: only, in: query, description: "The classes, types or categories that change", schema: {type: string}}
        - {name: set, in: query, description: "Other site values, like spacingNm=30. One that changes how records count, or that has no effect, gets 422", schema: {type: array, items: {type: string}}}
        - {name: change, in: query, description: "More or fewer a year from now on, like 27/landing:-5200 or 27/landing:jet-2-4:300. Or fewer errors at a hot spot, like SORTA:-60%", schema: {type: array, items: {type: string}}}
        - {name: close, in: query, description: "Runways to close, each by either end's name, with commas between", schema: {type: string}}
      responses:
        "200": {description: One course for each rate, content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Course"}}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/sites/{id}/causes:
    get:
      summary: The change in a figure between two times, split into causes that add up
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/SiteId"}
        - {name: figure, in: query, description: A name or name/subject with a limit. Default is the tightest, schema: {type: string}}
        - {$ref: "#/components/parameters/Window"}
        - {name: from, in: query, description: "Default is when the figure was last OK, or when its doubt began, or else when it was first known", schema: {type: string}}
        - {name: to, in: query, description: Default is now, schema: {type: string}}
      responses:
        "200":
          description: An explanation, or the reason why there is none
          content: {application/json: {schema: {type: object, properties: {explanation: {$ref: "#/components/schemas/Explanation"}, reason: {type: [string, "null"]}}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/alerts/{id}/causes:
    get:
      summary: An alert, and why its figure changed since that figure's alert before it
      x-role: viewer
      parameters: [{name: id, in: path, required: true, schema: {type: string}}]
      responses:
        "200":
          description: The alert with an explanation, or the reason why there is none
          content: {application/json: {schema: {type: object, properties: {alert: {$ref: "#/components/schemas/Alert"}, at: {description: When the site was as the alert says, type: [string, "null"], format: date-time}, explanation: {$ref: "#/components/schemas/Explanation"}, reason: {type: [string, "null"]}}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/sites/{id}/advice:
    get:
      summary: Each flow's headroom, and the least changes that would meet every limit
      x-role: viewer
      parameters: [{$ref: "#/components/parameters/SiteId"}]
      responses:
        "200": {description: The advice, content: {application/json: {schema: {$ref: "#/components/schemas/Advice"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/sites/{id}/scenarios:
    get:
      summary: The projection of each scenario in the site file
      x-role: viewer
      parameters: [{$ref: "#/components/parameters/SiteId"}]
      responses:
        "200":
          description: In the file's order. One that cannot be projected has a problem, and no course
          content:
            application/json:
              schema:
                type: array
                items:
                  type: object
                  properties:
                    name: {type: string}
                    options: {type: string}
                    courses: {type: array, items: {$ref: "#/components/schemas/Course"}}
                    problem: {type: [string, "null"]}
        default: {$ref: "#/components/responses/Error"}
  /api/sites/{id}/controls:
    get:
      summary: What a projection can change, with the present values
      x-role: viewer
      parameters: [{$ref: "#/components/parameters/SiteId"}]
      responses:
        "200": {description: The controls, content: {application/json: {schema: {$ref: "#/components/schemas/Controls"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/sites/{id}/verification:
    get:
      summary: Replays the record, and holds it against what was published. One audit runs at a time, and another gets 429
      x-role: viewer
      parameters: [{$ref: "#/components/parameters/SiteId"}]
      responses:
        "200":
          description: >-
            Lines of JSON: `stage` and maybe `done` on the way; then `headline` and the `result` of `replay --verify --format json`,
            or `error`. With neither, nothing is verified
          content: {application/x-ndjson: {}}
        default: {$ref: "#/components/responses/Error"}
  /api/sites/{id}/report:
    get:
      summary: The safety report, as one HTML file
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/SiteId"}
        - {name: since, in: query, description: "In UTC unless it has an offset. Default is the record's start", schema: {type: string}}
        - {name: until, in: query, description: Default is the record's end, schema: {type: string}}
      responses:
        "200": {description: The report, content: {text/html: {}}}
        default: {$ref: "#/components/responses/Error"}
  /api/sites/{id}/export:
    get:
      summary: The whole record, as `export` writes it
      x-role: viewer
      parameters: [{$ref: "#/components/parameters/SiteId"}]
      responses:
        "200": {description: An Avro container, content: {application/avro: {}}}
        default: {$ref: "#/components/responses/Error"}
  /api/alerts:
    get:
      summary: Changes of status, latest first
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/Site"}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 200}}
      responses:
        "200": {description: The alerts, content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/PastAlert"}}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/alerts/open:
    get:
      summary: The figures that are not yet both cleared and acknowledged, most pressing first
      x-role: viewer
      parameters: [{$ref: "#/components/parameters/Site"}]
      responses:
        "200": {description: The list, content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/OpenAlert"}}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/sites/{id}/confirmations:
    post:
      summary: Confirm that a fall or an outage was real, and that the traffic which was seen is all there was
      description: >-
        Name a doubt whose `seen` is not null. Its period and count are taken from the site's present assessment. The answer is 409
        if that has no doubt of this subject whose ends are both within 15 minutes of these.
      x-role: operator
      parameters: [{$ref: "#/components/parameters/SiteId"}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Confirmation"}}}}
      responses:
        "202":
          description: This expected count is in the site's journal, and an assessment follows
          content:
            application/json:
              schema:
                type: object
                properties:
                  {from: {type: string, format: date-time}, to: {type: string, format: date-time}, expected: {type: integer},
                   route: {type: [string, "null"]}, operation: {type: "null"}, source: {type: string}}
        default: {$ref: "#/components/responses/Error"}
  /api/sites/{id}/oddities/confirm:
    post:
      summary: Confirm that an oddity is true, which settles its doubt
      description: The answer is 409 unless the site's present assessment has a doubt with this `key`.
      x-role: operator
      parameters: [{$ref: "#/components/parameters/SiteId"}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/OddityAnswer"}}}}
      responses:
        "202": {$ref: "#/components/responses/OddityJournaled"}
        default: {$ref: "#/components/responses/Error"}
  /api/sites/{id}/oddities/withdraw:
    post:
      summary: Take back an operator's confirmation of an oddity
      description: The answer is 409 unless the site's present `confirmations` have this `key` with an `author`.
      x-role: operator
      parameters: [{$ref: "#/components/parameters/SiteId"}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/OddityAnswer"}}}}
      responses:
        "202": {$ref: "#/components/responses/OddityJournaled"}
        default: {$ref: "#/components/responses/Error"}
  /api/alerts/{id}/acknowledge:
    post:
      summary: Acknowledge an alert, and the earlier ones on its figure
      x-role: operator
      parameters: [{$ref: "#/components/parameters/AlertId"}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Answer"}}}}
      responses:
        "200": {$ref: "#/components/responses/Done"}
        "202": {$ref: "#/components/responses/Journaled"}
        default: {$ref: "#/components/responses/Error"}
  /api/alerts/{id}/shelve:
    post:
      summary: Shelve an alert's figure for a time
      x-role: operator
      parameters: [{$ref: "#/components/parameters/AlertId"}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Shelving"}}}}
      responses:
        "200": {$ref: "#/components/responses/Done"}
        "202": {$ref: "#/components/responses/Journaled"}
        default: {$ref: "#/components/responses/Error"}
  /api/alerts/{id}/unshelve:
    post:
      summary: End a shelving early
      x-role: operator
      parameters: [{$ref: "#/components/parameters/AlertId"}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Answer"}}}}
      responses:
        "200": {$ref: "#/components/responses/Done"}
        "202": {$ref: "#/components/responses/Journaled"}
        default: {$ref: "#/components/responses/Error"}
  /api/rejects:
    get:
      summary: The latest records that could not be used, at most 200 of a site
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/Site"}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 5000, default: 200}}
      responses:
        "200": {description: The rejects, content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Reject"}}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/rejects/causes:
    get:
      summary: Each cause of rejects with its count over all time, the largest first
      x-role: viewer
      parameters: [{$ref: "#/components/parameters/Site"}]
      responses:
        "200":
          description: The causes, each of one site
          content:
            application/json:
              schema:
                type: object
                properties:
                  complete: {description: False while this copy is still counting after its start, type: boolean}
                  causes:
                    type: array
                    items:
                      type: object
                      properties:
                        count: {type: integer}
                        pooled: {description: True if the count is of several reasons like that of the latest, type: boolean}
                        latest: {$ref: "#/components/schemas/Reject"}
        default: {$ref: "#/components/responses/Error"}
  /api/records/{kind}:
    post:
      summary: Send input records, all or none
      x-role: feeder
      parameters:
        - name: kind
          in: path
          required: true
          schema: {enum: [EVERY_INPUT_TOPIC]}
      requestBody:
        required: true
        description: One record or an array, with the fields of the kind's Avro schema. Times are ISO 8601 with an offset.
        content:
          application/json:
            schema: {type: [array, object], items: {type: object}}
      responses:
        "202":
          description: Kafka has them. `unclaimed` of them are for no site
          content: {application/json: {schema: {type: object, properties: {accepted: {type: integer}, unclaimed: {type: integer}}}}}
        "422":
          description: None was taken. The first 100 problems, by index from 0
          content:
            application/json:
              schema:
                type: object
                properties:
                  error: {type: string}
                  problems: {type: array, items: {type: object, properties: {index: {type: integer}, reason: {type: string}}}}
        default: {$ref: "#/components/responses/Error"}
components:
  securitySchemes:
    token: {type: http, scheme: bearer}
  parameters:
    SiteId: {name: id, in: path, required: true, schema: {type: string}}
    Window: {name: window, in: query, description: Default is the first that alerts, schema: {type: string}}
    At: {name: at, in: query, description: "What was known at this time, as replay --as-of gives it. In UTC unless it has an offset. Default is now. The future gets 400, and a time before the record 404", schema: {type: string}}
    Hindsight: {name: hindsight, in: query, description: "With at: from all that is known now, late records included", schema: {type: boolean, default: false}}
    Layer: {name: layer, in: query, description: One of the map's `layers`. Default is the first, schema: {type: string}}
    AlertId: {name: id, in: path, required: true, description: An open alert's `latest.id`, schema: {type: string}}
    Site: {name: site, in: query, description: Only this site's, schema: {type: string}}
  requestBodies:
    Draft:
      required: true
      description: >-
        At most 512 MiB, of which 64 MiB may be other than traffic. Each file that the site file refers to is one more part, under the name
        that it has there. With no accounts, only a server with no token takes a draft. A draft of a version that is no longer in force gets 409.
      content:
        multipart/form-data:
          schema:
            type: object
            required: [site]
            properties:
              site: {description: The site file, contentMediaType: application/yaml}
              edits: {description: 'To make in it, in order: [{"path": ["points", 0, "use"], "value": "housing"}]. A null removes', contentMediaType: application/json}
              basedOn: {description: "The version of the running site that this is an edit of, whose files it may then name", type: string}
              traffic: {description: Up to 400 files with different names, type: array, items: {contentMediaType: application/octet-stream}}
              reason: {description: A load needs one, type: string, minLength: 1, maxLength: 1000}
              author: {description: "For a load, on a server with no accounts", type: string, minLength: 1, maxLength: 100}
  responses:
    Mistake:
      description: What is wrong. A mistake in the site also has its key, such as points[0].lat, and its words without the line
      content: {application/json: {schema: {type: object, properties: {error: {type: string}, key: {type: [string, "null"], x-optional: true}, problem: {type: string, x-optional: true}}}}}
    Error: {description: What is wrong, content: {application/json: {schema: {type: object, properties: {error: {type: string}}}}}}
    NotSignedIn: {description: A page that says why, content: {text/html: {}, application/json: {}}}
    Done: {description: It is journaled and shows in the lists, content: {application/json: {schema: {$ref: "#/components/schemas/Answered"}}}}
    OddityJournaled: {description: "It is in the site's journal, and an assessment follows", content: {application/json: {schema: {$ref: "#/components/schemas/OddityConfirmation"}}}}
    Journaled: {description: It is journaled and waits for the monitor, content: {application/json: {schema: {$ref: "#/components/schemas/Answered"}}}}
  schemas:
    Length: {type: string, pattern: "^[0-9]{1,6}[smhd]$"}
    Layer: {type: object, properties: {name: {type: string}, title: {type: string}, unit: {type: string}}}
    Spot:
      type: object
      properties:
        layer: {$ref: "#/components/schemas/Layer"}
        window: {type: string}
        status: {description: The site's, type: string}
        value: {description: Null where it is not known, type: [number, "null"]}
        parts: {$ref: "#/components/schemas/Contributors"}
    Explanation:
      type: [object, "null"]
      properties:
        name: {type: string}
        subject: {type: [string, "null"]}
        window: {type: string}
        unit: {type: [string, "null"]}
        limit: {type: [number, "null"]}
        from: {type: string, format: date-time}
        to: {type: string, format: date-time}
        before: {type: number}
        after: {type: number}
        sentence: {type: string}
        causes:
          description: Largest first. The amounts add up to after less before, and the points to the sentence's per cent
          type: array
          items: {type: object, properties: {factor: {type: string}, label: {type: string}, amount: {type: number}, points: {type: [number, "null"]}}}
        notes: {type: array, items: {type: string}}
    Advice:
      type: object
      properties:
        site: {type: string}
        asOf: {type: [string, "null"], format: date-time}
        status: {type: string}
        over: {description: The limits in breach, type: array, items: {type: string}}
        doubts: {description: Why the figures that the advice rests on may be too low, type: array, items: {type: string}}
        headroom:
          description: Nulls where no limit is reached
          type: array
          items:
            anyOf:
              - {type: object, properties: {flow: {type: string}, perYear: {type: [integer, "null"]}, unit: {type: string}, limitedBy: {type: [string, "null"]}}}
              - {type: object, properties: {category: {type: string}, aircraft: {type: [integer, "null"]}, limitedBy: {type: [string, "null"]}}}
        remedies:
          type: array
          items:
            type: object
            properties:
              kind: {enum: [move, cut, fleet, hot-spot, spacing, rnp, clean-flights, ceiling, hours, mitigation]}
              title: {type: string}
              changes:
                type: array
                items:
                  anyOf:
                    - {type: object, properties: {flow: {type: string}, perYear: {type: integer}}}
                    - {type: object, properties: {flow: {type: string}, aircraft: {type: string}, perYear: {type: integer}}}
                    - {type: object, properties: {hotSpot: {type: string}, percent: {description: The change in its errors, type: number}}}
                    - {type: object, properties: {setting: {type: string}, from: {type: number}, to: {type: number}}}
              summary: {type: string}
              tightest: {description: The figure that is then nearest its limit, type: string}
              shareOfLimit: {type: number}
              status: {description: The site's after it, type: string}
        noRemedy: {type: array, items: {type: object, properties: {kind: {type: string}, title: {type: string}, reason: {type: string}}}}
        quietHours:
          description: For whatever can be moved to another time of day, and is not within its limit at all hours
          type: array
          items:
            type: object
            properties:
              subject: {type: string}
              hours: {description: "Those that meet the limit, each by its start in UTC, and the quietest first", type: array, items: {type: integer}}
              summary: {type: string}
        caveat: {type: string}
        certainty:
          description: For each figure with a limit, what it may be given that the model's own numbers are uncertain
          type: array
          items:
            type: object
            properties:
              figure: {type: string}
              window: {type: string}
              value: {type: number}
              limit: {type: number}
              low: {description: "Its 5% point. This and the next two are null if no term enters the figure, which does not make it certain", type: [number, "null"]}
              high: {description: Its 95% point, type: [number, "null"]}
              chanceOver: {type: [number, "null"]}
              unvariedShare: {description: "The part of the value that no term moves, as it is measured or pinned", type: number}
              terms:
                description: The weightiest first
                type: array
                items:
                  type: object
                  properties:
                    term: {type: string}
                    elasticity: {type: number}
                    reachesLimitAt: {description: The multiple of this term alone at which the figure equals its limit, type: [number, "null"]}
                    factor: {type: [number, "null"]}
                    factorBy: {enum: [us, the site, null]}
                    low: {description: The figure at this term's 5% point, type: number}
                    high: {type: number}
              assumed:
                description: What stands in for recorded traffic, and the figure's range over all that it could be
                type: array
                items: {type: object, properties: {assumption: {type: string}, low: {type: number}, high: {type: number}}}
        certaintyNote: {type: string}
    Controls:
      type: object
      properties:
        flows: {type: array, items: {type: object, properties: {flow: {type: string}, perYear: {type: integer}}}}
        classes: {description: Those that a `change` can name, type: array, items: {type: string}}
        aircraft: {description: Those that `only` can name, type: array, items: {type: string}}
        hotSpots: {description: Those whose errors a `change` can lessen, type: array, items: {type: string}}
        runways: {description: Those that `close` can name, type: array, items: {type: string}}
        settings:
          type: array
          items:
            type: object
            properties:
              {setting: {type: string}, label: {type: string}, unit: {type: string}, value: {type: number},
               holds: {description: Other settings to send with it, type: object, additionalProperties: {type: number}}}
    Course:
      type: object
      properties:
        growth: {type: number}
        years: {type: array, items: {type: object, properties: {year: {type: integer}, asOf: {type: string, format: date-time}, status: {type: string}, figures: {type: array, items: {$ref: "#/components/schemas/Figure"}}}}}
        crossings:
          description: Every figure with a limit, the earliest to cross it first
          type: array
          items:
            type: object
            properties:
              name: {type: string}
              subject: {type: [string, "null"]}
              window: {type: string}
              limit: {type: number}
              year: {description: The first over the limit, type: [integer, "null"]}
              known: {description: False if the figure is UNKNOWN before then, type: boolean}
    Contributors: {type: array, items: {type: object, properties: {name: {type: string}, share: {type: number}}}}
    Figure:
      description: As in outputs.avdl, which documents every field of Figure, Assessment, Alert and Action
      type: object
      properties:
        {name: {type: string}, subject: {type: [string, "null"]}, window: {type: string}, value: {type: [number, "null"]},
         unit: {type: [string, "null"]}, limit: {type: [number, "null"]}, status: {enum: [OK, WARNING, UNKNOWN, BREACH, null]},
         reason: {type: [string, "null"]}, pinned: {type: boolean}, contributors: {$ref: "#/components/schemas/Contributors"},
         bound: {type: [number, "null"]}}
    Assessment:
      type: object
      properties:
        <<: &site
          {site: {type: string}, kind: {type: string}, name: {type: [string, "null"]}, clock: {enum: [live, events]},
           asOf: {type: [string, "null"], format: date-time}, status: {enum: [OK, WARNING, UNKNOWN, BREACH]},
           reason: {type: [string, "null"]}, rejected: {type: integer}, tooOld: {type: integer},
           lastTrafficAt: {type: [string, "null"], format: date-time}, stale: {type: boolean},
           warnings: {description: Notes that cannot mean that a judged figure is too low, type: array, items: {type: string}},
           covers: {description: What the status covers and what is not judged, type: [string, "null"]},
           siteVersion: {type: string}, journalOffset: {type: integer}}
        alertOn: {type: array, items: {type: string}}
        figures: {type: array, items: {$ref: "#/components/schemas/Figure"}}
        mix: {type: array, items: &mixEntry {type: object, properties: {window: {type: string}, flow: {type: [string, "null"]}, aircraft: {type: string}, count: {type: number}, destroyedAreaM2: {type: [number, "null"]}, route: {type: [string, "null"]}}}}
        modelVersion: {type: integer}
        journalHash: {type: string}
        basis:
          description: Only with the parameter at. The records that the figures rest on
          x-optional: true
          type: object
          properties:
            {reading: {enum: [known, hindsight]}, siteAppliedAt: {type: [string, "null"], format: date-time}, records: {type: integer},
             recordsBySource: {type: object, additionalProperties: {type: integer}}, lastReceivedAt: {type: [string, "null"], format: date-time},
             lateRecords: {description: Those of that time or before that came later, type: integer}}
        interim: {type: boolean}
        doubts: &doubts
          type: [array, "null"]
          items:
            type: object
            properties:
              {kind: {type: string}, window: {type: string}, subject: {type: [string, "null"]}, from: {type: string, format: date-time},
               to: {type: string, format: date-time}, amount: {type: [number, "null"]}, reason: {type: string}, seen: {type: [number, "null"]},
               uncoveredMs: {type: [integer, "null"]}, key: {description: What a confirmation of it names, type: [string, "null"]},
               figures: {description: Those that it leaves with no bound. Empty for all, type: [array, "null"], items: {type: string}},
               mix: {description: The traffic that the bound adds or takes away, type: [array, "null"], items: *mixEntry}}
        confirmations: {description: Those that the figures rest on, type: [array, "null"], items: {$ref: "#/components/schemas/OddityConfirmation"}}
        waitingRecords: &waitingRecords {description: "Those of a load that is under way at a live site, which count when it ends", type: [integer, "null"]}
        confirmedFalls:
          description: Those in the longest window
          type: [array, "null"]
          items:
            type: object
            properties:
              {subject: {type: [string, "null"]}, from: {type: string, format: date-time}, to: {type: string, format: date-time}, seen: {type: integer},
               author: {type: string}, verified: {type: boolean}, reason: {type: string}, at: {type: string, format: date-time}}
        days:
          type: [array, "null"]
          items:
            type: object
            properties:
              {subject: {type: [string, "null"]}, firstDay: {type: string, format: date}, seen: {type: array, items: {type: integer}},
               usual: {type: array, items: {type: [integer, "null"]}}, doubted: {type: array, items: {type: integer}}}
        unwatchedFrom: {type: [string, "null"], format: date-time, description: "On a live clock, the start of a time that ends here, in which no monitor watched the site."}
    SiteSummary:
      type: object
      properties:
        <<: *site
        tightest: {description: The figure that sets the status, anyOf: [{$ref: "#/components/schemas/Figure"}, {type: "null"}]}
        trend:
          description: That figure as a share of its limit, over at most 30 days, as the history has it. Null is a gap. One that takes over 2 s to make is in a later reply
          type: array
          items: {type: object, properties: {at: {type: string, format: date-time}, share: {type: [number, "null"]}}}
        assumed: {description: The coverage and the assumed shares, type: array, items: {$ref: "#/components/schemas/Figure"}}
        doubts: {<<: *doubts, description: "Those of the alerting windows, each once"}
        missingTrafficNow: {description: Whether a live feed is dead or thin at present, type: boolean}
        waitingRecords: *waitingRecords
    History:
      type: object
      properties:
        complete: {description: False while this copy is still reading the assessments, type: boolean}
        resolutionSeconds: {type: integer}
        hindsight:
          description: Where files came late, so that the steps are from all that is known now. Null if they are all as they were published
          type: [object, "null"]
          properties: {from: {type: string, format: date-time}, to: {type: string, format: date-time}}
        times: {description: That of the last assessment in each step, type: array, items: {type: string, format: date-time}}
        series:
          type: array
          items:
            type: object
            properties:
              name: {type: string}
              subject: {type: [string, "null"]}
              window: {type: string}
              values: {description: The greatest in each step that was not UNKNOWN, type: array, items: {type: [number, "null"]}}
              limits: {type: array, items: {type: [number, "null"]}}
              statuses: {description: The worst in each step. Null where nothing was assessed, type: array, items: {enum: [OK, WARNING, UNKNOWN, BREACH, null]}}
              doubtedValues: {description: The value that had the step's greatest bound. Null where none was in doubt, type: array, items: {type: [number, "null"]}}
              bounds: {description: "That bound, or the step's value if that is greater. Null beside a doubted value where it had none", type: array, items: {type: [number, "null"]}}
    Analysis:
      type: object
      properties:
        figure: {anyOf: [{$ref: "#/components/schemas/Figure"}, {type: "null"}]}
        margin:
          type: [object, "null"]
          properties:
            trusted: {description: False while the figure is unknown or stale or only a lower bound, type: boolean}
            growth: {description: The share by which traffic may grow at the same mix and by the bound. Negative over the limit, type: [number, "null"]}
            reason: {description: Why there is no growth, type: [string, "null"]}
            traffic: {type: [number, "null"]}
            trafficUnit: {type: string}
            forecast: {type: [object, "null"], properties: {reachesLimitAt: {type: string, format: date-time}, from: {type: string, format: date-time}, to: {type: string, format: date-time}, perDay: {type: number}}}
            forecastPending: {description: "True while the history is being computed from late files, so ask again", type: boolean}
        terms: {type: object, additionalProperties: {type: object, properties: {meaning: {type: string}, source: {type: string}}}}
        figureNames: {description: All that the site can have, type: array, items: {type: string}}
    Map:
      type: object
      properties:
        type: {const: FeatureCollection}
        site: {type: string}
        asOf: {type: [string, "null"], format: date-time}
        status: {description: The site's. A map with no contour may be an unknown one, type: string}
        reason: {type: [string, "null"]}
        window: {type: string}
        layer: {$ref: "#/components/schemas/Layer"}
        layers: {type: array, items: {$ref: "#/components/schemas/Layer"}}
        features:
          type: array
          items:
            type: object
            properties:
              type: {const: Feature}
              geometry: {type: object, properties: {type: {enum: [Point, LineString, Polygon, MultiPolygon]}, coordinates: {type: array}}}
              "properties": {description: A `role` and a `name` and what belongs to that role, type: object, required: [role, name]}
    Alert:
      type: object
      properties: &alert
        {id: {type: string}, site: {type: string}, asOf: {type: [string, "null"], format: date-time},
         cause: {enum: [FIGURE, FEED, RETIRED, OTHER, SITE, RULES]}, name: {type: string}, subject: {type: [string, "null"]},
         window: {type: [string, "null"]}, previous: {enum: [OK, WARNING, UNKNOWN, BREACH]},
         status: {enum: [OK, WARNING, UNKNOWN, BREACH]}, value: {type: [number, "null"]}, unit: {type: [string, "null"]},
         limit: {type: [number, "null"]}, reason: {type: [string, "null"]},
         contributors: {$ref: "#/components/schemas/Contributors"}, siteVersion: {type: string}, journalOffset: {type: integer},
         fromHistory: {type: [boolean, "null"]}, bound: {type: [number, "null"]}, changedKeys: {type: [array, "null"], items: {type: string}}}
    PastAlert:
      type: object
      properties:
        <<: *alert
        publishedAt: {type: string, format: date-time}
        actions: {type: array, items: {$ref: "#/components/schemas/Action"}}
    OpenAlert:
      type: object
      properties:
        latest: {$ref: "#/components/schemas/Alert"}
        active: {description: False once it has cleared, type: boolean}
        unacknowledged: {description: The worst alert that nobody has acknowledged, anyOf: [{$ref: "#/components/schemas/Alert"}, {type: "null"}]}
        acknowledgement: {anyOf: [{$ref: "#/components/schemas/Action"}, {type: "null"}]}
        shelving: {anyOf: [{$ref: "#/components/schemas/Action"}, {type: "null"}]}
        present:
          description: The figure or the feed as it is now. Null if its site or its limit is gone
          type: [object, "null"]
          properties: {status: {enum: [OK, WARNING, UNKNOWN, BREACH]}, value: {type: [number, "null"]}, reason: {type: [string, "null"]}}
    Answer:
      type: object
      required: [reason]
      properties: &answer
        operator: {description: "Needed with no accounts, and ignored with them", type: string, minLength: 1, maxLength: 100}
        reason: {type: string, minLength: 1, maxLength: 1000}
    Confirmation:
      type: object
      required: [reason, from, to]
      properties:
        <<: *answer
        subject: {description: The doubt's subject, type: [string, "null"]}
        from: {type: string, format: date-time}
        to: {type: string, format: date-time}
    Features:
      type: object
      properties:
        type: {const: FeatureCollection}
        features: {type: array, items: {type: object}}
    OddityAnswer:
      type: object
      required: [key, reason]
      properties:
        <<: *answer
        key: {description: That of a doubt or of a confirmation, type: string, minLength: 1, maxLength: 1000}
    OddityConfirmation:
      type: object
      properties:
        key: {type: string}
        reason: {type: string}
        withdrawn: {type: boolean}
        author: {description: Null where the site file confirms it, type: [string, "null"]}
        verified: {description: True if an account stands behind the author's name, type: [boolean, "null"]}
    Shelving:
      type: object
      required: [reason, for]
      properties:
        <<: *answer
        for: {$ref: "#/components/schemas/Length", description: At most 7d}
    Action:
      type: object
      properties: &action
        {site: {type: string}, at: {type: string, format: date-time}, kind: {enum: [ACKNOWLEDGE, SHELVE, UNSHELVE, OTHER]},
         operator: {type: string}, reason: {type: string}, until: {type: [string, "null"], format: date-time},
         alert: {type: string}, name: {type: string}, subject: {type: [string, "null"]}, window: {type: [string, "null"]},
         status: {enum: [OK, WARNING, UNKNOWN, BREACH]}, alertOffset: {type: integer},
         verified: {description: True if operator is an account and not a claimed name, type: [boolean, "null"]}}
    Answered:
      type: object
      properties:
        <<: *action
        acknowledgedBefore: {description: "The first acknowledgement of this alert, if it is not this answer", anyOf: [{$ref: "#/components/schemas/Action"}, {type: "null"}]}
    Reject:
      type: object
      properties:
        {rejectedAt: {type: string, format: date-time}, reason: {type: string}, site: {type: [string, "null"]},
         topic: {type: [string, "null"]}, partition: {type: [integer, "null"]}, offset: {type: [integer, "null"]},
         file: {type: [string, "null"]}, line: {type: [integer, "null"]},
         row: {description: The start of a file's row, type: [string, "null"]}}
    Session:
      type: object
      properties:
        accounts: {description: Whether a browser must sign in, type: boolean}
        sharedToken: {description: "Whether it does so with the server's one token, which then lets it only read", type: boolean}
        provider: {description: Whether people can sign in at /auth/login, type: boolean}
        account: {type: [object, "null"], properties: {name: {type: string}, role: {enum: [viewer, operator, feeder, admin]}, person: {description: False for a token, type: boolean}, ends: {type: [string, "null"], format: date-time}}}
        problem: {description: Why the token or sign-in that came does not hold, type: [string, "null"]}
    SiteFile:
      type: object
      properties:
        version: {description: Null for a template, type: [string, "null"]}
        text: {type: string}
        values: {description: "What the text says, with each single value as a text", type: object}
        notes: {type: array, items: {type: string}}
    Airfield:
      type: object
      properties:
        {code: {type: string}, iata: {type: [string, "null"]}, name: {type: string}, town: {type: string}, country: {type: string},
         lat: {type: number}, lon: {type: number}, rank: {description: 0 for the largest, type: integer}}
    Remarks: {type: array, items: {type: object, properties: {text: {type: string}, key: {description: "That of a doubt, and null for a note", type: [string, "null"]}}}}
    DraftVerdict: {type: [object, "null"], properties: {status: {type: string}, figures: {type: array, items: {$ref: "#/components/schemas/Figure"}}}}
    DraftReview:
      type: object
      properties:
        site: {type: string}
        version: {type: string}
        text: {description: The site file with its edits, type: string}
        reading: {description: "Differs whenever traffic would be read otherwise, but for the site's `files`", type: string}
        remarks: {$ref: "#/components/schemas/Remarks"}
        changes: {type: array, items: {type: object, properties: {key: {type: string}, before: {type: string}, after: {type: string}}}}
        effect:
          description: On the traffic that the running site holds. Null for a new site, and where no value changes
          type: [object, "null"]
          properties:
            before: {$ref: "#/components/schemas/DraftVerdict"}
            after: {$ref: "#/components/schemas/DraftVerdict"}
            unknown: {description: Why there is no `after`, type: [string, "null"]}
    Trial:
      type: object
      properties:
        table:
          description: The plan over the first rows. Null for a recording
          type: [object, "null"]
          properties:
            columns: {type: array, items: {type: object, properties: {title: {type: string}, ours: {type: array, items: {type: string}}}}}
            rows: {type: array, items: {type: array, items: {type: string}}}
            missing: {type: array, items: {type: string}}
        choices: {description: "Our columns, for each kind of record that the site takes", type: object, additionalProperties: {type: array, items: {type: string}}}
        count:
          type: [object, "null"]
          properties:
            kind: {type: string}
            remarks: {type: array, items: {type: string}}
            rows: {type: integer}
            amounts: {type: object, additionalProperties: {type: integer}}
            from: {type: [string, "null"], format: date-time}
            to: {type: [string, "null"], format: date-time}
            leftAside: {type: object, additionalProperties: {type: integer}}
        rejects: {description: The first few, type: array, items: {type: string}}
        warnings: {$ref: "#/components/schemas/Remarks"}
        refusal: {description: Why it cannot be loaded as it is, type: [string, "null"]}
        guess: {description: An entry for the site's `files` that would mend that, type: [object, "null"]}
    Applied:
      type: object
      properties:
        site: {type: string}
        version: {type: string}
        changed: {description: False if this version was in force already and nothing was journaled, type: boolean}
        warnings: {type: array, items: {type: string}}
    ServerStatus:
      type: object
      properties:
        now: {type: string, format: date-time}
        ready: {description: Whether this copy processes records, type: boolean}
        inTouch: {description: Whether its view of Kafka is current, type: boolean}
        problem: {type: [string, "null"]}
        lagRecords: {type: [integer, "null"]}
        lagSeconds: {description: How long the oldest of them has waited at least, type: [integer, "null"]}
        passedOver: {description: Good records that no site claimed at this copy, type: integer}
        alertsRevision: {description: Differs whenever a list of alerts does, type: string}
        receivers:
          type: array
          items:
            type: object
            properties: {receiver: {type: string}, delivered: {type: integer}, failures: {type: integer}, waiting: {type: integer}, failingSince: {type: [string, "null"], format: date-time}, problem: {type: [string, "null"]}, setAside: {type: integer}, stillSetAside: {type: integer}, lastSetAside: {type: [string, "null"]}}
        feeds:
          type: array
          items:
            type: object
            properties:
              name: {type: string}
              type: {type: string}
              problem: {description: Why its source cannot be reached, type: [string, "null"]}
              silent: {description: Whether a live feed has had no position for two minutes, type: boolean}
              lastRecordAt: {type: [string, "null"], format: date-time}
              records: {type: integer}
              skipped: {type: integer}
              undecodable: {type: integer}
              dropped: {type: integer}
              failures: {type: integer}
              lastUndecodable: {type: [string, "null"]}
              here: {description: Whether this copy runs it, type: boolean}
        tokenRequired: {type: boolean}
        securityWarnings: {description: Faults of the accounts file or the TLS certificate, type: array, items: {type: string}}
        diskWarning: {description: Says so if the disk of this copy is nearly full, type: [string, "null"]}
        tiles: {type: [object, "null"], properties: {url: {type: string}, credit: {type: [string, "null"]}}}
