// Made-up responses, laid out in the manner of form tools, survey tools and learning platforms.
import type { TableOptions } from "../../../shared/tables/options.js";
import { CLASS, csv, PROJECTS, type Pupil, sheet } from "./class.js";

interface Export {
  people: string;
  options?: TableOptions;
  /** The first person's id. */
  id: string;
  /** Whether only the table of places gives their spelling. */
  needsPlaces?: boolean;
}

const when = ({ number }: Pupil) => `2026-09-0${number} 09:15:00`;
const each = (header: (project: string) => string) => PROJECTS.map(header).join("|");
const ORDINALS = ["First", "Second", "Third"];

export const EXPORTS: Record<string, Export> = {
  "a form with whole questions": {
    people: sheet(
      "Timestamp|Email Address|1. What is your name?|2. Which group are you in?|3. What is your first choice of project?|Why is this your first choice?|4. What is your second choice of project?|5. And your third choice (if the first two are full)?",
      (p) => [when(p), p.email, p.name, p.group, p.order[0], `I like it ${p.number}`, p.order[1], p.order[2]],
    ),
    id: "Ada",
  },
  "a form with a section per group": {
    people: sheet(
      "Timestamp|Name|Group|First choice|Second choice|Third choice|First choice|Second choice|Third choice",
      (p) => [when(p), p.name, p.group, ...(p.group === "F" ? [...p.order, "", "", ""] : ["", "", "", ...p.order])],
    ),
    id: "Ada",
  },
  "an anonymous form with a grid in words": {
    people: sheet(
      `Id|Start time|Completion time|Email|Name|Total points|Your name|Gender|${each((project) => `Rank the projects.${project}`)}`,
      (p) => [
        p.number,
        when(p),
        when(p),
        "anonymous",
        "",
        "",
        p.name,
        p.group,
        ...p.ranks.map((rank) => `${ORDINALS[rank - 1]} choice`),
      ],
    ),
    options: { groupColumn: "Gender" },
    id: "1",
  },
  "a survey with a row of questions and a row of answers": {
    people: sheet(
      [
        [
          "Respondent ID",
          "Collector ID",
          "Start Date",
          "Email Address",
          "Your name",
          "Gender",
          "Rank the projects",
          "",
          "",
        ],
        ["", "", "", "", "Open-Ended Response", "Response", ...PROJECTS],
      ],
      (p) => [114000 + p.number, 4321, when(p), "", p.name, p.group, ...p.ranks],
    ),
    options: { groupColumn: "Gender", matrix: "costs" },
    id: "114001",
  },
  "a survey with codes above its questions": {
    people: sheet(
      [
        ["StartDate", "Status", "Progress", "Duration (in seconds)", "ResponseId", "Q1", "Q2", "Q3_1", "Q3_2", "Q3_3"],
        [
          "Start Date",
          "Response Type",
          "Progress",
          "Duration (in seconds)",
          "Response ID",
          "Name",
          "Group",
          ...PROJECTS.map((project) => `Drag your top 3 into order - ${project}`),
        ],
      ],
      (p) => [when(p), "IP Address", 100, 40 + p.number, `R_${p.number}`, p.name, p.group, ...p.ranks],
    ),
    options: { matrix: "costs" },
    id: "Ada",
  },
  "a German survey with a ranking question": {
    people: sheet(
      "Antwort ID|Datum Abgeschickt|Letzte Seite|Start-Sprache|Name|Gruppe|Bitte sortiere die Projekte. [Rang 1]|Bitte sortiere die Projekte. [Rang 2]|Bitte sortiere die Projekte. [Rang 3]",
      (p) => [p.number, when(p), 1, "de", p.name, p.group, ...p.order],
      ";",
    ),
    id: "1",
  },
  "a form that ranks with commas": {
    people: sheet("#|What's your name?|Group|Put the projects in order|Submit Date (UTC)|Network ID", (p) => [
      `k3j${p.number}x`,
      p.name,
      p.group,
      p.order.join(","),
      when(p),
      "a1b2",
    ]),
    options: { rankingColumn: "Put the projects in order" },
    id: "Ada",
  },
  "a form that numbers the lines of a cell": {
    people: sheet("Submission Date|Name - First Name|Name - Last Name|Group|Order the list|Submission ID", (p) => [
      `Sep ${p.number}, 2026`,
      p.name,
      "Made-up",
      p.group,
      PROJECTS.map((project, at) => `${p.ranks[at]}: ${project}`).join("\n"),
      5_000_000 + p.number,
    ]),
    options: { rankingColumn: "Order the list" },
    id: "Ada Made-up",
  },
  "a course's questionnaire with arrows in its headers": {
    people: sheet(
      `Response|Submitted on:|Institution|Course|Group|ID|Full name|Username|${each((project) => `Q01_Projects->${project}`)}`,
      (p) => [p.number, when(p), "", "Design 1", p.group, 70 + p.number, p.name, p.name.toLowerCase(), ...p.ranks],
    ),
    options: { matrix: "costs" },
    id: "71",
  },
  "a course's quiz with points beside each answer": {
    people: sheet(
      "name|id|section|submitted|8101: Your first choice?|0.0|8102: Your second choice?|0.0|8103: Your third choice?|0.0|n correct|score",
      (p) => [p.name, 900 + p.number, p.group, when(p), ...p.order.flatMap((place) => [place, "0.0"]), 0, "0.0"],
    ),
    options: { groupColumn: "section" },
    id: "901",
  },
  "a course's survey with the questions in its cells": {
    people: sheet("Username|Group|Question 1|Answer 1|Question 2|Answer 2|Question 3|Answer 3", (p) => [
      p.name,
      p.group,
      ...p.order.flatMap((place, at) => [`Which project do you put in position ${at + 1}?`, place]),
    ]),
    options: { choiceColumns: "Answer 1|Answer 2|Answer 3" },
    id: "Ada",
  },
  "a research database with variable names": {
    people: sheet(
      `record_id|survey_timestamp|group|${each((project) => `rank_${project.toLowerCase()}`)}|survey_complete`,
      (p) => [p.number, when(p), p.group, ...p.ranks, 2],
    ),
    options: { matrix: "costs" },
    id: "1",
    needsPlaces: true,
  },
  "a French form with a title": {
    people: sheet(
      [
        ["Choix des ateliers"],
        ["Détails de la soumission"],
        ["Séquentiel", "Heure", "Prénom", "Nom", "Groupe", "Vœu n°1", "Vœu n°2", "Vœu n°3"],
      ],
      (p) => [p.number, when(p), p.name, "Inventé", p.group, ...p.order],
      "\t",
    ),
    id: "Ada Inventé",
  },
  "a Japanese form": {
    people: sheet("タイムスタンプ|氏名|性別|第一志望|第二志望|第3志望", (p) => [when(p), p.name, p.group, ...p.order]),
    options: { groupColumn: "性別" },
    id: "Ada",
  },
  "a form in a language that no word list has": {
    people: sheet("Jina|Kikundi|Chaguo la 1|Chaguo la 2|Chaguo la 3", (p) => [p.name, p.group, ...p.order]),
    options: { groupColumn: "Kikundi" },
    id: "Ada",
  },
  "a database's row per choice, sorted by rank": {
    people: csv([
      ["Matrikelnummer", "Gruppe", "Priorität", "Projekt"],
      ...[0, 1, 2].flatMap((at) => CLASS.map((p) => [4000 + p.number, p.group, at + 1, p.order[at]])),
    ]),
    id: "4001",
  },
  "a hand-made sheet with a label over its choices": {
    people: sheet(
      [
        ["Name", "Group", "Choice", "", ""],
        ["", "", 1, 2, 3],
      ],
      (p) => [p.name, p.group, ...p.order],
    ),
    id: "Ada",
  },
  "a grid whose cells say Choice 1": {
    people: sheet(`Name|Gender|${each((project) => `Projects [${project}]`)}`, (p) => [
      p.name,
      p.group,
      ...p.ranks.map((rank) => `Choice ${rank}`),
    ]),
    options: { groupColumn: "Gender" },
    id: "Ada",
  },
};
