title: "spacy-sdp"
description: >
  Trains and evaluates semantic dependency parsers. `spacy project run train` alone tunes the
  bundled weights on a small sample. Choose a real corpus with `--vars.corpus`, as in
  `spacy project run train . --vars.corpus wsj`. docs/project.md has the details.

# spaCy reads a value as JSON: write a path with forward slashes, and a version in three parts.
vars:
  # sample, wsj, wsj-quick, redwoods, zh, ewt, semeval2016, sdp2015-dm, sdp2015-pas, sdp2015-psd,
  # or own
  corpus: "sample"
  # A config in configs/. A tree conversion may follow after a colon, as in graph:packing.
  system: "graph"
  # 0 takes the corpus's own number.
  epochs: 0
  # Cores for distillation, and for the workflows that make the bundled weights.
  processes: 2
  # Unlabelled text to distil on: a file, a folder, or a corpus whose training words are taken.
  text: "ewt"
  # For the bundled weights: prose that the later rounds take whole. See docs/model-card.md.
  prose: "ewt"
  # Above 0, the workflow "bundled" takes only about so many sentences of each corpus.
  trial: 0
  # The files and the language of the corpus "own".
  train: ""
  dev: ""
  test: ""
  lang: "en"
  # Of the package.
  name: "sdp"
  version: "0.1.0"

directories: ["assets", "assets/coreference", "corpus", "training", "packages"]

assets:
  - dest: "assets/erg"
    description: >
      The English Resource Grammar, for the Redwoods treebank (Flickinger, Oepen and DELPH-IN) and
      the argument types of its predicates
    git:
      repo: "https://github.com/delph-in/erg"
      branch: "2025"
      path: ""
  - dest: "assets/semeval2016"
    description: "SemEval-2016 Task 9 (Che, Shao, Liu and Ding). For research, with citation."
    git:
      repo: "https://github.com/HIT-SCIR/SemEval-2016"
      branch: "master"
      path: ""
  - dest: "assets/ewt/en_ewt-ud-train.conllu"
    description: "UD English EWT 2.16 (Silveira et al.), CC BY-SA 4.0"
    url: "https://raw.githubusercontent.com/UniversalDependencies/UD_English-EWT/r2.16/en_ewt-ud-train.conllu"
    checksum: "fa9865539033efcf99ea90f8b93d6646"
  - dest: "assets/ewt/en_ewt-ud-dev.conllu"
    url: "https://raw.githubusercontent.com/UniversalDependencies/UD_English-EWT/r2.16/en_ewt-ud-dev.conllu"
    checksum: "cb1da95ff28a449cb9bc286c922e15e1"
  - dest: "assets/ewt/en_ewt-ud-test.conllu"
    url: "https://raw.githubusercontent.com/UniversalDependencies/UD_English-EWT/r2.16/en_ewt-ud-test.conllu"
    checksum: "01630da0129f8600ef761dbcfd18b9e2"
  - dest: "assets/coreference/gum"
    extra: true
    description: "GUM (Zeldes et al.). Only the genres that docs/model-card.md names are read."
    git:
      repo: "https://github.com/amir-zeldes/gum"
      branch: "master"
      path: "dep"
  - dest: "assets/coreference/litbank"
    extra: true
    description: "LitBank (Bamman et al.), CC BY 4.0"
    git:
      repo: "https://github.com/dbamman/litbank"
      branch: "master"
      path: "coref/conll"
  - dest: "assets/coreference/gap"
    extra: true
    description: "GAP (Webster et al.), Apache-2.0"
    git:
      repo: "https://github.com/google-research-datasets/gap-coreference"
      branch: "master"
      path: ""

workflows:
  all: [convert, train, evaluate, package]
  hybrid: [train-members, assemble, evaluate-ensemble]
  hybrid-large: [train-large-members, assemble-large, evaluate-large]
  papers: [peking, riga, copenhagen, ihs, ict]
  bundled:
    - bundle-parser
    - rebundle-parser
    - bundle-roles
    - bundle-teacher
    - teach-roles
    - bundle-senses
    - bundle-entities
    - bundle-hybrid
  accurate: [train-accurate, bundle-accurate]

commands:
  - name: convert
    help: "Write the corpus's splits to corpus/. Training does this too, when they are missing."
    script:
      - 'python -m scripts.corpora ${vars.corpus}'
    no_skip: true

  - name: train
    help: "Train a system on a corpus, into training/CORPUS/SYSTEM/model-best"
    script:
      - >-
        python -m scripts.train ${vars.corpus} "${vars.system}" --epochs ${vars.epochs}
        "--train=${vars.train}" "--dev=${vars.dev}" --lang ${vars.lang}
    no_skip: true

  - name: evaluate
    help: "Score the trained system on the dev and test sets, and keep its outputs"
    script:
      - >-
        python -m scripts.evaluate ${vars.corpus} "${vars.system}"
        "--dev=${vars.dev}" "--test=${vars.test}"
    no_skip: true

  - name: package
    help: "Build a wheel of the trained system in packages/"
    script:
      - 'python -m scripts.package ${vars.corpus} "${vars.system}" "${vars.name}" "${vars.version}"'
    no_skip: true

  - name: train-members
    help: "Train the three parsers of the ensemble"
    script:
      - 'python -m scripts.train ${vars.corpus} graph --epochs ${vars.epochs}'
      - 'python -m scripts.train ${vars.corpus} biaffine --epochs ${vars.epochs}'
      - 'python -m scripts.train ${vars.corpus} transition --epochs ${vars.epochs}'
    no_skip: true

  - name: assemble
    help: "Join the members, a voter tuned on dev and the sense labeler into one pipeline"
    script:
      - 'python -m scripts.assemble ${vars.corpus}'
    no_skip: true

  - name: evaluate-ensemble
    help: "Score the assembled pipeline"
    script:
      - 'python -m scripts.evaluate ${vars.corpus} ensemble'
    no_skip: true

  - name: train-large-members
    help: "Train the three parsers of the large ensemble. Their seeds differ, so their mistakes do."
    script:
      - 'python -m scripts.train ${vars.corpus} graph --epochs ${vars.epochs}'
      - 'python -m scripts.train ${vars.corpus} transition --epochs ${vars.epochs} --system.seed 1'
      - >-
        python -m scripts.train ${vars.corpus} graph:packing --epochs ${vars.epochs} --deep
        --longer 1.4 --system.seed 4 --components.sdp_graph.min_score 0.0
    no_skip: true

  - name: assemble-large
    help: "Join those members, a voter tuned on dev and the sense labeler into one pipeline"
    script:
      - 'python -m scripts.assemble ${vars.corpus} ensemble-large'
    no_skip: true

  - name: evaluate-large
    help: "Score the large ensemble"
    script:
      - 'python -m scripts.evaluate ${vars.corpus} ensemble-large'
    no_skip: true

  - name: peking
    help: "Train Peking's system on wsj, and print its tables"
    script:
      - 'python -m scripts.train wsj peking-parsers'
      - 'python -m scripts.train wsj senses-peking'
      - 'python -m scripts.assemble wsj peking'
      - 'python -m scripts.tables wsj peking --splits wsj21 bcs --measures LP LR LF LM FF sense_acc'
      - 'python -m spacy_sdp roundtrip corpus/wsj/dev.sdp'
    no_skip: true

  - name: riga
    help: "Train Riga's system on wsj, and print its tables"
    script:
      - 'python -m scripts.train wsj riga-parsers'
      - 'python -m scripts.train wsj rules-riga'
      - 'python -m scripts.train wsj senses-riga'
      - 'python -m scripts.assemble wsj riga'
      - 'python -m scripts.tables wsj riga --splits wsj21 bcs --measures LP LR LF LM FF sense_acc'
      - 'python -m scripts.tables wsj senses-riga senses-peking --splits dev --measures sense_acc'
    no_skip: true

  - name: copenhagen
    help: "Train Copenhagen's system and its baselines on wsj, and print its tables"
    script:
      - 'python -m scripts.train wsj copenhagen'
      - 'python -m scripts.train wsj copenhagen-parsers --epochs 3'
      - >-
        python -m scripts.train wsj copenhagen-parsers --epochs 3 --paths.clusters null
        --components.pruning.model.tok2vec.features
        '["NORM","PREFIX3","SUFFIX2","SUFFIX4","SHAPE","TAG","LEMMA"]'
        --output training/wsj/copenhagen-no-clusters
      - 'python -m scripts.tables wsj copenhagen --measures LP LR LF UF'
      - 'python -m scripts.tables wsj copenhagen-parsers copenhagen-no-clusters --splits dev'
    no_skip: true

  - name: ihs
    help: "Train IHS's system on zh with each part of its ablation, and print its tables"
    script:
      - 'python -m scripts.train zh joint'
      - >-
        python -m scripts.train zh ihs --output training/zh/ihs-base
        --components.sdp_transition.bootstrap_folds 0
        --components.sdp_transition.coordination_labels []
      - >-
        python -m scripts.train zh ihs --output training/zh/ihs-pp
        --components.sdp_transition.bootstrap_folds 0
      - 'python -m scripts.train zh ihs'
      - >-
        python -m scripts.train zh ihs-open --output training/zh/ihs-pp-sem
        --components.sdp_transition.bootstrap_folds 0
      - 'python -m scripts.train zh ihs-open'
      - >-
        python -m scripts.tables zh ihs-base ihs-pp ihs ihs-pp-sem ihs-open --splits text news
        --measures LF NLF UF
      - 'python -m scripts.tables zh ihs ihs-open --splits text news --measures LF --no-punct'
    no_skip: true

  - name: ict
    help: "Train ICT's system on zh, and print its table"
    script:
      - 'python -m scripts.train zh ict-standard'
      - 'python -m scripts.train zh ict-eager'
      - 'python -m scripts.train zh ict-beam'
      - 'python -m scripts.train zh labeler'
      - 'python -m scripts.assemble zh ict'
      - 'python -m scripts.tables zh ict --measures LF UF'
    no_skip: true

  - name: distil
    help: "Tune the fast weights on what the accurate ones make of your text, into training/student"
    script:
      - >-
        python -m scripts.distil "${vars.text}" --from-bundled "--gold=${vars.train}"
        --processes ${vars.processes}
    no_skip: true

  - name: bundle-parser
    help: "Distil the fast English weights, and write them to spacy_sdp/models. A killed run resumes."
    script:
      - >-
        python -m scripts.distil "${vars.text}" ewt --unit line --gold redwoods --words 2200000
        --epochs 7 --output training/redwoods/student --processes ${vars.processes}
        --trial ${vars.trial}
      - 'python -m scripts.bundle training/redwoods/student sdp_graph'
    no_skip: true

  - name: rebundle-parser
    help: "Teach those weights a second round, with more prose. A killed run resumes."
    script:
      - >-
        python -m scripts.distil "${vars.text}" ewt --whole "${vars.prose}" --unit line
        --gold redwoods --words 2200000 --from-bundled --generated 30000 --epochs 2.5
        --gold-repeats 1 --min-count 10 --batch-words 4000 --rate 0.004 --seed 1
        --output training/redwoods/student-2 --processes ${vars.processes} --trial ${vars.trial}
      - 'python -m scripts.bundle training/redwoods/student-2 sdp_graph'
    no_skip: true

  - name: bundle-roles
    help: "Train sdp_roles over both bundled parsers, which stay as they are"
    script:
      - 'python -m scripts.roles accurate --processes ${vars.processes} --trial ${vars.trial}'
      - 'python -m scripts.bundle training/propbank/accurate sdp_roles'
      - 'python -m scripts.roles fast --processes ${vars.processes} --trial ${vars.trial}'
      - 'python -m scripts.bundle training/propbank/fast sdp_roles'
    no_skip: true

  - name: bundle-teacher
    help: "Train the accurate parser and its roles on, together. A killed run resumes."
    script:
      - 'python -m scripts.teacher --processes ${vars.processes} --trial ${vars.trial}'
      - 'python -m scripts.bundle training/redwoods/teacher sdp_graph'
      - 'python -m scripts.bundle training/redwoods/teacher sdp_roles'
    no_skip: true

  - name: teach-roles
    help: "A third round, in which the fast parser and its roles learn together"
    script:
      - >-
        python -m scripts.distil "${vars.text}" --whole "${vars.prose}" --unit line
        --gold redwoods --gold-roles propbank --roles --from-bundled --words 3500000
        --role-words 1500000 --hints 1.5 --generated 12000 --kinds 40000 --epochs 5
        --gold-repeats 1.5 --role-repeats 1.2 --min-count 25 --batch-words 5000 --rate 0.005 --seed 4
        --output training/redwoods/student-3 --processes ${vars.processes} --trial ${vars.trial}
      - 'python -m scripts.bundle training/redwoods/student-3 sdp_graph'
      - 'python -m scripts.bundle training/redwoods/student-3 sdp_roles'
    no_skip: true

  - name: bundle-senses
    help: "Learn the English sense rules that ship in spacy_sdp/models, on the fast weights' edges"
    script:
      - >-
        python -m scripts.train redwoods senses --paths.parser training/redwoods/student-3
        --corpora.train.limit ${vars.trial} --corpora.dev.limit ${vars.trial}
        --training.annotating_components '["sdp_graph"]'
      - 'python -m scripts.bundle training/redwoods/senses/model-best sdp_senses'
    no_skip: true

  - name: bundle-entities
    help: "Train the accurate sdp_entities, and let them teach the fast ones"
    script:
      - 'python -m scripts.entities accurate --trial ${vars.trial}'
      - 'python -m scripts.entities fast --trial ${vars.trial}'
    no_skip: true

  - name: bundle-hybrid
    help: "Train the bundled sdp_transition on the fast encoder, and learn the bundled sdp_rules"
    script:
      - >-
        python -m scripts.train redwoods transition-on-parser --epochs 6
        --corpora.train.limit ${vars.trial} --corpora.dev.limit ${vars.trial}
      - 'python -m scripts.bundle training/redwoods/transition-on-parser/model-best sdp_transition'
      - >-
        python -m scripts.train redwoods rules
        --corpora.train.limit ${vars.trial} --corpora.dev.limit ${vars.trial}
      - 'python -m scripts.bundle training/redwoods/rules/model-best sdp_rules'
    no_skip: true

  - name: train-accurate
    help: "Train the adapters and scorers of the accurate English weights. A killed run resumes."
    script:
      - 'python -m scripts.train redwoods accurate --processes ${vars.processes}'
    no_skip: true

  - name: bundle-accurate
    help: "Write them to spacy_sdp/models"
    script:
      - 'python -m scripts.bundle training/redwoods/accurate/model-last sdp_graph'
    no_skip: true
