import js from "@eslint/js";

// The type checker knows the grammar's functions, and finds undefined names.
export default [js.configs.recommended, { rules: { "no-undef": "off" } }];
