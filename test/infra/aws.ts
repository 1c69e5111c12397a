import { readFileSync } from "node:fs";
import { type Document, isCollection, isScalar, parseDocument, visit } from "yaml";

export const TEMPLATE_TEXT = readFileSync("infra/aws/template.yaml", "utf8");

/** Writes `!Sub x` as `{ "Fn::Sub": x }`, and so on. */
function withoutTags(document: Document) {
  visit(document, (_, node) => {
    if (!(isScalar(node) || isCollection(node)) || !node.tag) return undefined;
    const name = node.tag.slice(1);
    node.tag = undefined;
    const argument = name === "GetAtt" ? `${node}`.split(".") : node;
    return document.createNode({ [name === "Ref" ? name : `Fn::${name}`]: argument });
  });
  return document.toJS();
}

export const template = withoutTags(parseDocument(TEMPLATE_TEXT));

/** Each function's properties, with those that all share. */
export const FUNCTIONS = Object.fromEntries(
  ["Api", "Worker"].map((name) => {
    const [shared, own] = [template.Globals.Function, template.Resources[name].Properties];
    const Variables = { ...shared.Environment.Variables, ...own.Environment?.Variables };
    return [name, { ...shared, ...own, Environment: { Variables } }];
  }),
);

/** A function's environment, in a stack with these parameters. */
export function variablesOf(name: string, parameters: Record<string, string>): Record<string, string> {
  const resolve = (value): string => {
    if (typeof value === "string") return value;
    if (value.Ref) return parameters[value.Ref];
    if (value["Fn::Sub"]) return value["Fn::Sub"].replace(/\$\{.*?\}/g, "stack");
    const [map, row, column] = value["Fn::FindInMap"].map(resolve);
    return template.Mappings[map][row][column];
  };
  const variables = Object.entries(FUNCTIONS[name].Environment.Variables);
  return Object.fromEntries(variables.map(([variable, value]) => [variable, resolve(value)]));
}
