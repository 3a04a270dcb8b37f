// Writes the dashboard to the file that is named.
import { writeFileSync } from "node:fs";
import {
  DashboardBuilder,
  DashboardCursorSync,
  DatasourceVariableBuilder,
  QueryVariableBuilder,
  RowBuilder,
  VariableRefresh,
} from "@grafana/grafana-foundation-sdk/dashboard";
import { DATASOURCE } from "./panels.js";
import { ROWS } from "./rows.js";

const file = process.argv[2];
if (file === undefined) {
  throw new Error("Name the file to write, or use npm run generate.");
}

const dashboard = new DashboardBuilder("Weir")
  .uid("weir")
  .description("The first two rows say whether all is well. The rest follow the pipeline from the relay to the API.")
  .tags(["weir", "atproto"])
  .time({ from: "now-1h", to: "now" })
  .refresh("30s")
  .tooltip(DashboardCursorSync.Crosshair)
  .withVariable(new DatasourceVariableBuilder("datasource").label("Prometheus").type("prometheus"))
  .withVariable(
    new QueryVariableBuilder("job")
      .label("Weir")
      .datasource(DATASOURCE)
      .query("label_values(weir_role, job)")
      .refresh(VariableRefresh.OnTimeRangeChanged),
  );

let id = 0;
for (const [title, panels] of ROWS) {
  dashboard.withRow(new RowBuilder(title).id(++id));
  for (const panel of panels) {
    dashboard.withPanel(panel.id(++id));
  }
}

writeFileSync(file, JSON.stringify(dashboard.build(), null, 2) + "\n");
