// Package wording is the one place where data becomes words: rules, effects,
// explanations, the doctor's findings, cases and Discord's refusals. Its results
// are Markdown, unless they come from Names.Plain.
package wording
