"""Validates a file with DataHub's own classes, and prints the columns that it joins and tags as PII."""

import json
import sys
from pathlib import Path

from datahub.ingestion.source.file import read_metadata_file
from datahub.metadata.urns import DatasetUrn, SchemaFieldUrn, Urn


def column(urn):
    field = SchemaFieldUrn.from_string(urn)
    return f"{DatasetUrn.from_string(field.parent).name}.{field.field_path}"


edges, pii = [], []
for proposal in read_metadata_file(Path(sys.argv[1])):
    # An aspect that DataHub does not know stays a bare proposal, which has no `make_mcp`.
    assert proposal.validate() and proposal.make_mcp().validate(), proposal
    entity = Urn.from_string(proposal.entityUrn)
    for owner in getattr(proposal.aspect, "owners", []):
        Urn.from_string(owner.owner)
    for lineage in getattr(proposal.aspect, "fineGrainedLineages", []):
        edges += [f"{column(urn)} > {column(lineage.downstreams[0])}" for urn in lineage.upstreams]
    for field in getattr(proposal.aspect, "fields", []):
        if field.globalTags and "PII" in [Urn.from_string(tag.tag).name for tag in field.globalTags.tags]:
            pii.append(f"{entity.name}.{field.fieldPath}")
print(json.dumps({"edges": sorted(edges), "pii": sorted(pii)}))
