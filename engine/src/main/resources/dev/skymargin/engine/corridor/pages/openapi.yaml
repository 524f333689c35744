# What a corridor adds to the server's openapi.yaml.
components:
  schemas:
    Assessment:
      properties:
        levels: {type: [array, "null"], items: {type: object, properties: {window: {type: string}, level: {type: integer}, flights: {type: integer}, samePairs: {type: integer}, oppositePairs: {type: integer}}}}
        pairs:
          type: [array, "null"]
          items:
            type: object
            properties: {first: {$ref: "#/components/schemas/Passing"}, second: {$ref: "#/components/schemas/Passing"}, level: {type: integer}, sameDirection: {type: boolean}}
        breakdowns:
          description: An airspace has them too
          type: [array, "null"]
          items:
            type: object
            properties:
              window: {type: string}
              flightsByHour: {type: array, items: {type: integer}}
              lateralDeviationsByCategory: {type: array, items: {type: object, properties: {name: {type: [string, "null"]}, reports: {type: integer}, gross: {type: integer}}}}
              heightDeviationsByMonth: {$ref: "#/components/schemas/HeightDeviationGroups"}
              heightDeviationsByCategory: {$ref: "#/components/schemas/HeightDeviationGroups"}
              heightDeviationsByFix: {$ref: "#/components/schemas/HeightDeviationGroups"}
    HeightDeviationGroups:
      type: array
      items:
        type: object
        properties:
          {name: {type: [string, "null"]}, reports: {type: integer}, nilReturns: {type: integer}, seconds: {type: number},
           levelsCrossed: {type: integer}, risk: {type: [number, "null"]}}
    Passing: {type: object, properties: {time: {type: string, format: date-time}, callsign: {type: string}, route: {type: string}}}
