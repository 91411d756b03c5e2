import { testExamples } from "../doc_examples.ts";

testExamples(["README.md", "docs/"]);
