const js = require("@eslint/js");
const globals = require("globals");

const libraries = { preact: "readonly", preactHooks: "readonly", uPlot: "readonly", L: "readonly" };
const markup = "/^(innerHTML|outerHTML|insertAdjacentHTML|dangerouslySetInnerHTML)$/";

module.exports = [
  js.configs.recommended,
  { files: ["**/node/*.js", "**/*.cjs"], languageOptions: { sourceType: "commonjs", globals: globals.node } },
  {
    files: ["**/dashboard/*.js", "**/pages/*.js"],
    languageOptions: { globals: { ...globals.browser, ...libraries } },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-restricted-syntax": ["error", { selector: `Identifier[name=${markup}]`, message: "Text must stay text." }],
    },
  },
];
