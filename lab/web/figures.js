// Draws one piece: the figure of a plane, with its label.
import { addShape } from './dom.js';

/** The width of a cell, in the board's own units. */
export const CELL = 40;

/** As YomiFigure in ext/look.h. */
export const Figure = { NONE: 0, DISC: 1, TILE: 2, WEDGE: 3, DOT: 4, FIRST_LINE: 5 };

const LINE_STEPS = [[1, 0], [0, 1], [1, 1], [1, -1]];
const SEAT_COLOURS = ['#17191c', '#f6f4ef', '#d5482f', '#2f7fd5', '#e9b820', '#2fa568', '#a35cc9',
    '#e58bb0'];

/** @param {string} colour */
export function isDark(colour) {
    const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
    return 0.3 * red + 0.59 * green + 0.11 * blue < 128;
}

/**
 * The colour of a seat's discs, or else a colour of its own.
 * @param {import('./types.js').Grid | undefined} grid
 * @param {number} seat
 */
export function seatColour(grid, seat) {
    const plane = grid && grid.planes[seat];
    return (plane && plane.figure === Figure.DISC && plane.colour) || SEAT_COLOURS[seat];
}

/**
 * Adds a piece around the origin of a new group, and returns the group.
 * @param {Element} parent
 * @param {import('./types.js').Plane} plane
 * @param {number} x
 * @param {number} y
 * @param {boolean} flipped  whether the second player sits at the bottom
 */
export function addPiece(parent, plane, x, y, flipped) {
    const wedge = plane.figure === Figure.WEDGE;
    const turned = wedge && (plane.owner === 1) !== flipped;
    const fill = plane.colour || (wedge ? '#f9e9c0' : SEAT_COLOURS[plane.owner]);
    const piece = addShape(parent, 'g', {
        class: 'piece', transform: `translate(${x} ${y})${turned ? ' rotate(180)' : ''}`,
    });
    if (plane.figure === Figure.DISC) {
        addShape(piece, 'circle', { r: 18, cx: 0.7, cy: 1.3, class: 'shadow' });
        addShape(piece, 'circle', { r: 18, fill });
        addShape(piece, 'circle', { r: 18, fill: 'url(#shine)' });
    } else if (plane.figure === Figure.TILE) {
        addShape(piece, 'rect', { x: -19, y: -19, width: 38, height: 38, rx: 6, fill });
    } else if (wedge) {
        addShape(piece, 'path', { d: 'M0-18l12 5 4 30h-32l4-30z', fill, class: 'wedge' });
    } else if (plane.figure === Figure.DOT) {
        addShape(piece, 'circle', { r: 7, fill });
    } else if (plane.figure >= Figure.FIRST_LINE) {
        const [right, down] = LINE_STEPS[plane.figure - Figure.FIRST_LINE];
        addShape(piece, 'path', {
            d: `M0 0l${right * CELL} ${down * CELL}`, stroke: fill, class: 'stroke',
        });
    }
    if (plane.label) {
        const light = plane.figure !== Figure.NONE && isDark(fill);
        addShape(piece, 'text', {
            y: wedge ? 3 : 0,
            fill: plane.ink || (light ? '#ffffff' : '#1c1710'),
            'font-size': Math.min(21, 44 / [...plane.label].length),
        }, plane.label);
    }
    return piece;
}

/**
 * Adds a small picture of some features around a cell, for a button.
 * @param {Element} parent
 * @param {import('./types.js').Grid} grid
 * @param {number[]} features
 * @param {number} middle  the cell in the middle of the picture
 * @param {boolean} flipped
 */
export function addIcon(parent, grid, features, middle, flipped) {
    const icon = addShape(parent, 'svg', { class: 'icon', 'aria-hidden': 'true' });
    const cells = grid.rows * grid.columns;
    let reach = CELL / 2;
    for (const feature of features) {
        const plane = grid.planes[Math.floor(feature / cells)];
        const cell = feature % cells;
        const x = CELL * (cell % grid.columns - middle % grid.columns);
        const y = CELL * (Math.floor(cell / grid.columns) - Math.floor(middle / grid.columns));
        const size = plane.figure >= Figure.FIRST_LINE ? CELL : CELL / 2;
        reach = Math.max(reach, Math.abs(x) + size, Math.abs(y) + size);
        addPiece(icon, plane, x, y, flipped);
    }
    icon.setAttribute('viewBox', `${-reach} ${-reach} ${2 * reach} ${2 * reach}`);
}
