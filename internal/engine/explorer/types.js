// The data of a view, as explorer.go declares and explains it. This file is for type checkers, and is not sent.

/**
 * @typedef {{name: string, values: string[]}} Axis
 * @typedef {{title: string, slider: Axis, controls: Axis[], instances: Instance[], notes: string[] | null}} View
 *
 * @typedef {object} Instance
 * @property {string} name
 * @property {[number, number][]} points
 * @property {string[]} names
 * @property {boolean} showNames
 * @property {number[]} terminals
 * @property {[number, number][]} edges
 * @property {number[]} weights
 * @property {Method[]} methods
 * @property {number[][]} trees
 * @property {number[][]} newWeights
 * @property {number} best
 * @property {number} plain
 * @property {boolean} [directed]
 * @property {number[]} [roots]
 * @property {number[][]} [groups]
 * @property {Record<number, string>} [remarks]
 * @property {Record<number, number[]>} [lone]
 *
 * @typedef {object} Method
 * @property {string} pipeline
 * @property {number} stop
 * @property {number[]} choices
 * @property {number} runs
 * @property {string} cost
 * @property {number | null} gap
 * @property {number | null} meanGap
 * @property {number} tree
 * @property {number} newWeights
 * @property {string} remark
 *
 * @typedef {{label: string, color: string, dashes: string, chosen: boolean, methods: Method[]}} Line
 * @typedef {{show: (x: number, y: number, lines: string[]) => void, hide: () => void}} Tooltip
 */

/** @type {string} style.css, which explorer.go puts in front of the script. */
var STYLE;
