"""Builds each dataset facet with the OpenLineage client, which refuses unknown fields, and prints their names."""

import json
import sys

from openlineage.client import facet_v2 as facets

CLASSES = {
    "columnLineage": facets.column_lineage_dataset.ColumnLineageDatasetFacet,
    "documentation": facets.documentation_dataset.DocumentationDatasetFacet,
    "ownership": facets.ownership_dataset.OwnershipDatasetFacet,
    "schema": facets.schema_dataset.SchemaDatasetFacet,
    "tags": facets.tags_dataset.TagsDatasetFacet,
}
PARTS = {"owners": facets.ownership_dataset.Owner, "tags": facets.tags_dataset.TagsDatasetFacetFields}

seen = set()
with open(sys.argv[1], encoding="utf-8") as file:
    datasets = [dataset for event in json.load(file) for dataset in event["inputs"] + event["outputs"]]
for dataset in datasets:
    for name, body in dataset.get("facets", {}).items():
        fields = {key: value for key, value in body.items() if not key.startswith("_")}
        fields |= {key: [part(**one) for one in fields[key]] for key, part in PARTS.items() if key in fields}
        assert CLASSES[name](**fields)._schemaURL == body["_schemaURL"], name
        seen.add(name)
print(json.dumps(sorted(seen)))
