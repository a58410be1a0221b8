- name: API
  href: ../../artifacts/reference-metadata/toc.yml
  homepage: index.md
