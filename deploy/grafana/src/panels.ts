// The kinds of panel, each in one style.
import * as common from "@grafana/grafana-foundation-sdk/common";
import * as dashboard from "@grafana/grafana-foundation-sdk/dashboard";
import { DataqueryBuilder } from "@grafana/grafana-foundation-sdk/prometheus";
import * as stat from "@grafana/grafana-foundation-sdk/stat";
import * as timeseries from "@grafana/grafana-foundation-sdk/timeseries";

export const DATASOURCE: common.DataSourceRef = { type: "prometheus", uid: "${datasource}" };

export type Panel = stat.PanelBuilder | timeseries.PanelBuilder;

interface Content {
  title: string;
  description: string;
  unit: "s" | "short" | "cps" | "reqps" | "bytes" | "percentunit" | "bool_yes_no" | "none";
  /** PromQL by legend. */
  queries: Record<string, string>;
  /** In 24ths of the page. */
  width?: number;
}

function targets(content: Content): DataqueryBuilder[] {
  return Object.entries(content.queries).map(([legend, expr], index) =>
    new DataqueryBuilder()
      .datasource(DATASOURCE)
      .refId(String.fromCharCode("A".charCodeAt(0) + index))
      .expr(expr)
      .legendFormat(legend),
  );
}

/** Its queries are instant, so that a Weir which is gone shows as unknown, and not as its last green value. */
function tile(content: Content, steps: dashboard.Threshold[], words: dashboard.ValueMapping[]): stat.PanelBuilder {
  const unknown: dashboard.ValueMapping = {
    type: dashboard.MappingType.SpecialValue,
    options: { match: dashboard.SpecialValueMatch.NullAndNan, result: { text: "unknown", color: "#808080" } },
  };
  return new stat.PanelBuilder()
    .title(content.title)
    .description(content.description)
    .unit(content.unit)
    .datasource(DATASOURCE)
    .targets(targets(content).map((target) => target.instant()))
    .span(content.width ?? 4)
    .height(4)
    .colorMode(common.BigValueColorMode.Background)
    .graphMode(common.BigValueGraphMode.None)
    .reduceOptions(new common.ReduceDataOptionsBuilder().calcs(["last"]))
    .mappings([...words, unknown])
    .colorScheme(new dashboard.FieldColorBuilder().mode(dashboard.FieldColorModeId.Thresholds))
    .thresholds(new dashboard.ThresholdsConfigBuilder().mode(dashboard.ThresholdsMode.Absolute).steps(steps));
}

/** A number that is better when it is lower. */
export function figure(content: Content & { orange: number; red?: number }): Panel {
  const steps: dashboard.Threshold[] = [
    { value: null, color: "green" },
    { value: content.orange, color: "orange" },
  ];
  return tile(content, content.red === undefined ? steps : [...steps, { value: content.red, color: "red" }], []);
}

/** Things that are up at 1 and down at 0. */
export function lights(content: Omit<Content, "unit">): Panel {
  return tile(
    { ...content, unit: "none" },
    [
      { value: null, color: "red" },
      { value: 1, color: "green" },
    ],
    [{ type: dashboard.MappingType.ValueToText, options: { 0: { text: "down" }, 1: { text: "up" } } }],
  ).textMode(common.BigValueTextMode.ValueAndName);
}

/** Lines over time; stacked, if they are parts of a whole. */
export function chart(content: Content & { stacked?: true }): Panel {
  return new timeseries.PanelBuilder()
    .title(content.title)
    .description(content.description)
    .unit(content.unit)
    .datasource(DATASOURCE)
    .targets(targets(content).map((target) => target.range()))
    .span(content.width ?? 8)
    .height(8)
    .min(0)
    .fillOpacity(content.stacked ? 30 : 0)
    .showPoints(common.VisibilityMode.Never)
    .stacking(
      new common.StackingConfigBuilder().mode(content.stacked ? common.StackingMode.Normal : common.StackingMode.None),
    )
    .legend(
      new common.VizLegendOptionsBuilder()
        .showLegend(true)
        .displayMode(common.LegendDisplayMode.List)
        .placement(common.LegendPlacement.Bottom),
    )
    .tooltip(
      new common.VizTooltipOptionsBuilder().mode(common.TooltipDisplayMode.Multi).sort(common.SortOrder.Descending),
    );
}
