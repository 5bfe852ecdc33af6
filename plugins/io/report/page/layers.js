// Places a graph in layers from top to bottom. A wire that skips a layer gets a narrow place of its own there,
// so that it crosses no box.

export const BOX = {width: 158, height: 40};
const WIRE_WIDTH = 4;
const GAP = {x: 8, y: 22};
/** Further boxes move down, so that the graph suits a column of the page. */
const MOST_ABREAST = 3;

const widthOf = places => places.reduce((sum, place) => sum + place.width + GAP.x, 0);

/** Puts each place as near to the mean of those above it as its neighbours allow, within `room` about 0. */
function spread(layer, room) {
  const meanAbove = ({above}) => above.reduce((sum, place) => sum + place.x, 0) / (above.length || 1);
  layer.sort((a, b) => meanAbove(a) - meanAbove(b));
  const groups = [];  // Of places that touch. `pull` is the sum of where each would have the group's left end.
  const leftOf = group => group.pull / group.places.length;
  for (const place of layer) {
    let group = {places: [place], width: place.width + GAP.x, pull: meanAbove(place) - place.width / 2};
    while (groups.length > 0) {
      const last = groups[groups.length - 1];
      if (leftOf(last) + last.width <= leftOf(group)) break;
      group = {places: [...last.places, ...group.places], width: last.width + group.width,
        pull: last.pull + group.pull - last.width * group.places.length};
      groups.pop();
    }
    groups.push(group);
  }
  let left = -room / 2;
  for (const group of groups) {
    const rest = widthOf(layer.slice(layer.indexOf(group.places[0])));
    left = Math.max(left, Math.min(leftOf(group), room / 2 - rest));
    for (const place of group.places) {
      place.x = left + place.width / 2;
      left += place.width + GAP.x;
    }
  }
}

/**
 * `nodes` are those of the report, each after its inputs. Returns `boxes`, with a node and the x and y of its top
 * middle; `wires`, with an input and the places along it; and the `left`, `width` and `height` of all.
 */
export function placeInLayers(nodes) {
  const layers = [];
  const add = (depth, width, above) => {
    const place = {depth, width, above, y: depth * (BOX.height + GAP.y)};
    (layers[depth] = layers[depth] || []).push(place);
    return place;
  };
  const boxes = new Map();
  const wires = [];
  for (const node of nodes) {
    const inputs = node.inputs.filter(input => boxes.has(input.from));
    let depth = Math.max(-1, ...inputs.map(input => boxes.get(input.from).depth)) + 1;
    while (layers[depth] && layers[depth].filter(place => place.node).length === MOST_ABREAST) ++depth;
    const box = Object.assign(add(depth, BOX.width, []), {node});
    for (const input of inputs) {
      const places = [boxes.get(input.from)];
      while (places[0].depth + 1 < depth) {
        const last = places[0];  // Wires from one node share their way.
        places.unshift(last.onward = last.onward || add(last.depth + 1, WIRE_WIDTH, [last]));
      }
      box.above.push(places[0]);
      wires.push({input, places: [box, ...places].reverse()});
    }
    boxes.set(node.id, box);
  }
  const room = Math.max(...layers.map(widthOf));
  for (const layer of layers) spread(layer, room);
  const all = layers.flat();
  const left = Math.min(...all.map(place => place.x - place.width / 2));
  const right = Math.max(...all.map(place => place.x + place.width / 2));
  return {boxes: [...boxes.values()], wires, left, width: right - left,
    height: layers.length * (BOX.height + GAP.y) - GAP.y};
}
