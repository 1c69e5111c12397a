import { serveTasks } from "../../shared/child/serve-tasks.js";
import { performTask } from "./tasks.js";

serveTasks(performTask);
