// What a test can leave behind in its process. A worker in which any of it has changed is not
// used again, so that a result does not depend on which runs came before it.
import { commonJsFiles } from "./fresh-loader.js";

/** Node never unloads a module, so a worker grows with each run. */
const MOST_GROWTH_BYTES = 256 << 20;

export class ProcessState {
  private readonly properties = sharedObjects().map((object) => ({
    object,
    before: propertiesOf(object),
  }));
  private readonly facts = gatherFacts();
  private readonly resources = process.getActiveResourcesInfo();
  private readonly memory = process.memoryUsage.rss();

  isRestored(): boolean {
    return (
      gatherFacts() === this.facts &&
      this.properties.every(({ object, before }) => hasSameProperties(object, before)) &&
      process.getActiveResourcesInfo().every((resource) => this.resources.includes(resource)) &&
      process.memoryUsage.rss() - this.memory < MOST_GROWTH_BYTES
    );
  }
}

/** Where testbenches keep globals, and what they patch. */
function sharedObjects(): object[] {
  const prototypes = [Object, Array, String, Number, BigInt, Promise].map((type) => type.prototype);
  return [globalThis, Math, Date, JSON, Error, console, ...prototypes];
}

function propertiesOf(object: object): Record<PropertyKey, PropertyDescriptor> {
  // From Node 22 on, a look at some globals loads their modules, which add globals of their own.
  Object.getOwnPropertyDescriptors(object);
  return Object.getOwnPropertyDescriptors(object);
}

function gatherFacts(): string {
  const listeners = process
    .eventNames()
    .map((name) => (process as NodeJS.EventEmitter).listenerCount(name));
  const total = listeners.reduce((sum, count) => sum + count, 0);
  return JSON.stringify([process.cwd(), process.env, total, commonJsFiles()]);
}

function hasSameProperties(
  object: object,
  before: Readonly<Record<PropertyKey, PropertyDescriptor>>,
): boolean {
  const keys = Reflect.ownKeys(object);
  // Node makes many globals on their first use, and turns their getters into values.
  const isSame = (key: PropertyKey): boolean =>
    Object.hasOwn(before, key) &&
    (before[key].get !== undefined || Object.is(before[key].value, Reflect.get(object, key)));
  return keys.length === Reflect.ownKeys(before).length && keys.every(isSame);
}
