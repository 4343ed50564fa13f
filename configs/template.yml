# The one source of the .cfg files here. After a change, run: python -m scripts.make_configs
#
# A config is `base`, then the parts that it names in `like`, then its own settings. A key may be
# dotted. A section is merged into the one before it, unless it names another function.
# `members` maps the runs that an ensemble takes from `paths.runs` to their components. A run
# with `parsers` gives all of those.
# `parsers` are trained together. Each names a conversion or a transition system, and shares the
# encoder of the last one that is marked `own`.

parts:
  base:
    paths: {train: null, dev: null, vectors: null, init_tok2vec: null}
    system: {seed: 0, gpu_allocator: null}
    nlp:
      lang: en
      pipeline: []
      batch_size: 256
      disabled: []
      before_creation: null
      after_creation: null
      after_pipeline_creation: null
      tokenizer: {"@tokenizers": spacy_sdp.LanguageTokenizer.v2}
      vectors: {"@vectors": spacy.Vectors.v1}
    components: {}
    corpora:
      train:
        "@readers": spacy_sdp.Corpus.v1
        path: ${paths.train}
        gold_columns: []
        sentence_augmenter: null
      dev:
        "@readers": spacy_sdp.Corpus.v1
        path: ${paths.dev}
        gold_columns: ${corpora.train.gold_columns}
    training:
      seed: ${system.seed}
      gpu_allocator: ${system.gpu_allocator}
      dropout: 0.15
      patience: 0
      max_steps: 8000
      eval_frequency: 1000
      accumulate_gradient: 1
      max_epochs: 0
      frozen_components: []
      annotating_components: []
      dev_corpus: corpora.dev
      train_corpus: corpora.train
      before_to_disk: null
      before_update: null
      logger: {"@loggers": spacy.ConsoleLogger.v1}
      score_weights: {}
      batcher: {"@batchers": spacy_sdp.LengthBatcher.v1, words: 1000}
      optimizer:
        "@optimizers": Adam.v1
        beta1: 0.9
        beta2: 0.98
        L2: 0.01
        grad_clip: 1.0
        use_averages: false
        learn_rate:
          "@schedules": spacy_sdp.WarmupLinear.v1
          initial_rate: 0.003
          warmup_steps: 50
          total_steps: ${training.max_steps}
    initialize:
      vectors: ${paths.vectors}
      init_tok2vec: ${paths.init_tok2vec}
      vocab_data: null
      lookups: null
      before_init: null
      after_init: null
      tokenizer: {}
      components: {}

  tags: {corpora.train.gold_columns: [tags]}
  tags-and-lemmas: {corpora.train.gold_columns: [tags, lemmas]}

  tree:
    nlp.pipeline: [sdp_graph]
    components.sdp_graph:
      factory: sdp_graph
      min_label_count: 10
      conversion: {"@misc": spacy_sdp.Conversion.v1, name: weighted}
      model: &arcs-and-labels
        "@architectures": spacy_sdp.ArcLabelScorer.v1
        arc_width: 160
        label_width: 128
        tok2vec: &lstm
          "@architectures": spacy_sdp.BiLSTMEncoder.v1
          width: 192
          depth: 2
          embed_width: 128
          features: [NORM, PREFIX3, SUFFIX2, SUFFIX4, SHAPE]
          min_count: 2
          word_dropout: 0.5

  annotated:
    like: [tags-and-lemmas]
    shapes:
      tree:
        factory: sdp_graph
        min_label_count: 10
        model: {<<: *arcs-and-labels, tok2vec: {<<: *lstm, features: [NORM, PREFIX3, SUFFIX2, SUFFIX4, SHAPE, TAG, LEMMA]}}
      transition:
        factory: sdp_transition
        model: {"@architectures": spacy_sdp.TransitionScorer.v1, hidden_width: 96, pair_width: 64, label_width: 96}
      shared: {"@architectures": spacy_sdp.SharedEncoder.v1, share: 1.0}
      own: {sense_loss: 0.5}

  on-parser:
    components.sdp_graph: {factory: sdp_graph, weights: fast}
    training.frozen_components: [sdp_graph]
    training.score_weights: {sdp_lf: null, sdp_lp: null, sdp_lr: null, sdp_uf: null}

  # spaCy's defaults, for components that do not use the optimizer.
  no-network:
    training.dropout: 0.1
    training.optimizer: {beta2: 0.999, L2_is_weight_decay: true, eps: 1.0e-8, learn_rate: 0.001}

  one-step:
    like: [no-network]
    training: {patience: 1600, max_steps: 1, eval_frequency: 200}
    training.batcher:
      "@batchers": spacy.batch_by_words.v1
      discard_oversize: false
      tolerance: 0.2
      size: {"@schedules": compounding.v1, start: 100, stop: 1000, compound: 1.001}

  log-linear:
    like: [one-step, tags]
    note: The log-linear models learn when the pipeline is initialized, so one step is enough.
    nlp: {lang: zh, pipeline: [sdp_transition]}

  ict-member:
    like: [log-linear]
    components.sdp_transition:
      factory: sdp_transition
      conversion: null
      model: {"@architectures": spacy_sdp.LogLinearScorer.v1}

  rules:
    like: [one-step]
    note: The rules are learnt before the first step, which is there to score and save them.

  ranked-senses:
    like: [rules]
    components.sdp_senses:
      factory: sdp_senses
      features: null
      learner:
        "@misc": spacy_sdp.C60.v2
        search: greedy
        min_count: 1
        smoothing: 1.0
        anchors: null
        held_out: 0.12

  ensemble:
    like: [one-step]
    note: |
      Assembling reads only the development set, but spaCy wants both corpora. Each member was
      trained to write the graph "main". NameGraphs has it write under its own name.
    components.sdp_voter: {factory: sdp_voter, members: "${ensemble.members}", method: threshold}
    corpora: {train.path: "${paths.dev}", dev.gold_columns: []}
    training.max_steps: 20000
    initialize.before_init: {"@callbacks": spacy_sdp.NameGraphs.v1, components: "${ensemble.members}"}
    initialize.components.sdp_voter.corpus: corpora.dev

  wsj-ensemble:
    like: [ensemble]
    paths: {runs: training/wsj, dev: corpus/wsj/dev.sdp}

configs:
  graph:
    about: sdp_graph, from words alone. project.yml sets the paths, the language and the steps.
    like: [tree]
    components.sdp_graph.min_score: 0.0
    initialize.components.sdp_graph: &side-losses {tag_loss: 0.5, sense_loss: 0.5}

  joint:
    about: sdp_graph with a tree, direct edge scores and senses, from words alone.
    like: [tree]
    components.sdp_graph.model:
      "@architectures": spacy_sdp.TreeAndEdgeScorer.v1
      arc_width: 160
      label_width: 128
      edge_width: 160
      edge_label_width: 96
      sense_width: 128
      tok2vec: *lstm
    initialize.components.sdp_graph.tag_loss: 0.5

  accurate:
    about: |
      The accurate English model: sdp_graph on RoBERTa-base with adapters. Another `name` gives
      another encoder.
    like: [tree]
    components.sdp_graph.normalise: true
    components.sdp_graph.model:
      "@architectures": spacy_sdp.TreeAndEdgeScorer.v1
      arc_width: 224
      label_width: 128
      edge_width: 288
      edge_label_width: 128
      sense_width: 320
      tok2vec:
        "@architectures": spacy_sdp.TransformerEncoder.v1
        name: FacebookAI/roberta-base
        layers: 10
        adapter_rank: 32
        frozen_layers: 2
        rate_factor: 0.5
    corpora.train.sentence_augmenter: {"@misc": spacy_sdp.CasualText.v2}
    training: {dropout: 0.1, max_steps: 10500, eval_frequency: 3500}
    training.batcher: {words: 320, buffer: 300}
    training.optimizer.learn_rate: {initial_rate: 0.001, warmup_steps: 150}
    initialize.components.sdp_graph.from_bundled: false

  biaffine:
    about: sdp_biaffine, from words alone. project.yml sets the paths, the language and the steps.
    nlp.pipeline: [sdp_biaffine]
    components.sdp_biaffine: {factory: sdp_biaffine, threshold: 0.5, model: *arcs-and-labels}
    initialize.components.sdp_biaffine: *side-losses

  transition:
    about: sdp_transition, from words alone. project.yml sets the paths, the language and the steps.
    nlp.pipeline: [sdp_transition]
    components.sdp_transition:
      factory: sdp_transition
      bootstrap_folds: 0
      outside_key: null
      coordination_labels: []
      connect: false
      acyclic: false
      system: {"@misc": spacy_sdp.SwapSystem.v1, reverse: false}
      model:
        "@architectures": spacy_sdp.TransitionScorer.v1
        hidden_width: 128
        pair_width: 96
        label_width: 128
        tok2vec: *lstm
    initialize.components.sdp_transition: *side-losses

  transition-on-parser:
    about: |
      sdp_transition on the vectors of the bundled English parser, which stays as it is, as the
      bundled one was trained. The result holds both components.
    like: [on-parser]
    nlp.pipeline: [sdp_graph, sdp_transition]
    components.sdp_graph.graph_key: tree
    components.sdp_transition:
      factory: sdp_transition
      model:
        "@architectures": spacy_sdp.TransitionScorer.v1
        hidden_width: 96
        pair_width: 96
        label_width: 64
        tok2vec: {"@architectures": spacy_sdp.SharedEncoder.v1}
    training: {max_steps: 8000, eval_frequency: 2000, dropout: 0.1}
    training.score_weights: {sdp_lf: 1.0, sdp_lp: 0.0, sdp_lr: 0.0, sdp_uf: 0.0}

  copenhagen:
    about: |
      The system of Schluter et al. (2014): pruning or packing, on words, tags, lemmas and Brown
      clusters.

        python -m scripts.train wsj copenhagen:packing

      --paths.clusters is the number of clusters to learn from the training words, or a file of them.
    like: [tree, tags-and-lemmas]
    paths.clusters: 128
    components.sdp_graph.conversion.name: pruning
    components.sdp_graph.model.tok2vec.features: [NORM, PREFIX3, SUFFIX2, SUFFIX4, SHAPE, TAG, LEMMA, CLUSTER4, CLUSTER]
    initialize.components.sdp_graph: {clusters: "${paths.clusters}", sense_loss: 0.5}

  copenhagen-parsers:
    about: |
      The two conversions of Schluter et al. (2014) and their two baselines, on one encoder, to
      compare them.
    like: [annotated]
    paths.clusters: 128
    shapes.shared.share: 0.5
    shapes.tree.model.tok2vec.features: [NORM, PREFIX3, SUFFIX2, SUFFIX4, SHAPE, TAG, LEMMA, CLUSTER4, CLUSTER]
    shapes.own.clusters: ${paths.clusters}
    parsers:
      pruning: {conversion: pruning, own: true}
      packing: {conversion: packing}
      longest-edge: {conversion: longest-edge}
      simple-prune: {conversion: simple-prune}

  peking-parsers:
    about: |
      The members of peking.cfg, on one encoder of words, tags and lemmas: four weighted conversions,
      nine unweighted ones and five transition systems.
    like: [annotated]
    shapes.shared.share: 0.3
    parsers:
      weighted: {conversion: weighted, own: true}
      weighted-plain: {conversion: weighted-plain}
      weighted-projective: {conversion: weighted-projective}
      weighted-projective-plain: {conversion: weighted-projective-plain}
      depth-first: {conversion: depth-first}
      depth-first-extended: {conversion: depth-first-extended}
      depth-first-reverse: {conversion: depth-first-reverse}
      breadth-first: {conversion: breadth-first}
      breadth-first-extended: {conversion: breadth-first-extended}
      breadth-first-reverse: {conversion: breadth-first-reverse}
      shortest-first: {conversion: shortest-first}
      shortest-first-extended: {conversion: shortest-first-extended}
      shortest-first-reverse: {conversion: shortest-first-reverse}
      swap: {system: {"@misc": spacy_sdp.SwapSystem.v1}}
      swap-reverse: {system: {"@misc": spacy_sdp.SwapSystem.v1, reverse: true}}
      list: {system: {"@misc": spacy_sdp.ListSystem.v1}}
      two-stack: {system: {"@misc": spacy_sdp.TwoStackSystem.v1}}
      two-stack-reverse: {system: {"@misc": spacy_sdp.TwoStackSystem.v1, reverse: true}}

  riga-parsers:
    about: |
      The tree parsers of riga.cfg, on words, tags and lemmas. Two share an encoder that reads from
      left to right, and two one that reads the reversed sentence.
    like: [annotated]
    parsers:
      distance: {conversion: riga-distance, own: true}
      frequency: {conversion: riga-frequency}
      distance-reverse: {conversion: riga-distance, own: true, reverse: true}
      frequency-reverse: {conversion: riga-frequency}

  ihs:
    about: |
      The parser of Artsymenia, Dounar and Yermakovich (2016), with PP and BS. ihs-open.cfg adds SEM.
    like: [log-linear]
    components.sdp_transition: &ihs
      factory: sdp_transition
      coordination_labels: [eCoo]
      bootstrap_folds: 10
      outside_key: null
      connect: false
      acyclic: false
      system: {"@misc": spacy_sdp.SwapSystem.v1}
      model: {"@architectures": spacy_sdp.LogLinearScorer.v1}

  ihs-open:
    about: |
      The whole system of Artsymenia, Dounar and Yermakovich (2016): ihs.cfg with features of an
      outside parser's graph (SEM). The result holds both parsers.

        python -m scripts.train zh joint
        python -m scripts.train zh ihs-open
    like: [log-linear]
    paths.parser: training/zh/joint/model-best
    nlp.pipeline: [outside, sdp_transition]
    components:
      outside: {source: "${paths.parser}", component: sdp_graph}
      sdp_transition: {<<: *ihs, outside_key: outside}
    training: {frozen_components: [outside], annotating_components: [outside]}
    initialize.before_init: {"@callbacks": spacy_sdp.NameGraphs.v1, components: [outside]}

  ict-standard:
    about: The arc-standard tree parser of Xiong and Liu (2012), with the maximum-entropy labeler.
    like: [ict-member]
    components.sdp_transition.system: {"@misc": spacy_sdp.ArcStandardSystem.v1, reverse: false}
    components.sdp_transition.model.templates: nivre-standard

  ict-eager:
    about: The arc-eager tree parser of Xiong and Liu (2012), with the maximum-entropy labeler.
    like: [ict-member]
    components.sdp_transition.system: {"@misc": spacy_sdp.ArcEagerSystem.v1, reverse: false}
    components.sdp_transition.model.templates: nivre-eager

  ict-beam:
    about: |
      The state-merging beam tree parser of Xiong and Liu (2012), with the maximum-entropy labeler.
      It learns from whole sequences.
    like: [ict-member]
    components.sdp_transition.system: {"@misc": spacy_sdp.MergingBeamSystem.v1, reverse: false, width: 8}
    components.sdp_transition.model: {templates: rich, sequences: true, epochs: 6}

  labeler:
    about: |
      The maximum-entropy labeler of Xiong and Liu (2012), to follow a parser or the voter. It learns
      from the gold graphs, and is scored on the graphs of the parser.
    like: [log-linear]
    paths.parser: training/zh/ict-beam/model-best
    nlp.pipeline: [sdp_transition, sdp_labeler]
    components: {sdp_transition.source: "${paths.parser}", sdp_labeler.factory: sdp_labeler}
    training.frozen_components: [sdp_transition]

  rules:
    about: |
      Riga's rule-based parser (Barzdins et al. 2015, section 4.2), from words alone. It uses tags too
      with --corpora.train.gold_columns '["tags"]'.
    like: [rules]
    nlp.pipeline: [sdp_rules]
    components.sdp_rules: {factory: sdp_rules, attributes: null, max_distance: 4, min_ratio: 0.9}

  rules-riga:
    about: Riga's rule-based parser, on words, tags and lemmas.
    like: [rules, tags-and-lemmas]
    nlp.pipeline: [sdp_rules]
    components.sdp_rules: {factory: sdp_rules, attributes: [lower, lemma, tag], max_distance: 4, min_ratio: 0.9}

  senses:
    about: |
      sdp_senses with C6.0 rules over words and the edges of a trained parser, as in the bundled rules.
      The result holds both components. The rules learn from the gold edges, or from the parser's own
      with sdp_graph in training.annotating_components.
    like: [ranked-senses]
    paths.parser: null
    nlp.pipeline: [sdp_graph, sdp_senses]
    components.sdp_graph.source: ${paths.parser}
    training: {frozen_components: [sdp_graph], score_weights: {sdp_lf: 0.0, sdp_sense_acc: 1.0}}

  senses-tags:
    about: sdp_senses with C6.0 rules over words, lemmas and tags. It needs no parser.
    like: [ranked-senses, tags-and-lemmas]
    nlp.pipeline: [sdp_senses]

  senses-peking:
    about: |
      Peking's sense labeler (Du et al. 2015, section 5): a second-order perceptron with beam Viterbi,
      for which senses seen under 10 times are "unknown".
    like: [no-network, tags-and-lemmas]
    nlp.pipeline: [sdp_senses]
    components.sdp_senses:
      factory: sdp_senses
      features: null
      learner: {"@misc": spacy_sdp.Perceptron.v1, beam_size: 4, min_count: 10}
    training.max_steps: 3000

  senses-riga:
    about: |
      Riga's sense labeler (Barzdins et al. 2015, sections 2 and 3): greedy C6.0 over the form, lemma
      and tag of three words.
    like: [rules, tags-and-lemmas]
    nlp.pipeline: [sdp_senses]
    components.sdp_senses:
      factory: sdp_senses
      features: [form, lemma, tag, "form[-1]", "lemma[-1]", "tag[-1]", "form[+1]", "lemma[+1]", "tag[+1]"]
      learner: {"@misc": spacy_sdp.C60.v1, search: greedy, min_count: 1, smoothing: 1.0}

  ensemble:
    about: |
      Three trained parsers, the voter and the sense labeler, as one pipeline:

        spacy assemble configs/ensemble.cfg OUTPUT --paths.dev DEV \
            --paths.graph MODEL --paths.biaffine MODEL --paths.transition MODEL

      docs/voting.md says how to change the members.
    like: [ensemble]
    members: {graph: sdp_graph, biaffine: sdp_biaffine, transition: sdp_transition}
    paths: {graph: null, biaffine: null, transition: null}
    components:
      graph.source: ${paths.graph}
      biaffine.source: ${paths.biaffine}
      transition.source: ${paths.transition}
      sdp_senses.factory: sdp_senses

  ensemble-large:
    about: |
      A deep graph parser, two others, the voter and the sense labeler: the most accurate on wsj21.

        python -m spacy project run hybrid-large . --vars.corpus wsj
    like: [wsj-ensemble]
    members: {graph-packing-deep: sdp_graph, graph: sdp_graph, transition: sdp_transition}
    components.sdp_senses.factory: sdp_senses

  peking:
    about: |
      The hybrid of Du et al. (2015): weighted and unweighted tree approximations and transition
      parsers under a weighted voter, then the perceptron sense labeler.

        for system in peking-parsers senses-peking; do python -m scripts.train wsj $system; done
        python -m scripts.assemble wsj peking
    like: [wsj-ensemble]
    members: {peking-parsers: null}
    components.sdp_senses.source: ${paths.runs}/senses-peking/model-best
    corpora.dev.gold_columns: [tags, lemmas]

  riga:
    about: |
      The system of Barzdins et al. (2015): four reversible conversions and the abstaining rule parser
      under a voter, then the C6.0 sense labeler.

        for system in riga-parsers rules-riga senses-riga; do python -m scripts.train wsj $system; done
        python -m scripts.assemble wsj riga
    like: [wsj-ensemble]
    members: {riga-parsers: null, rules-riga: sdp_rules}
    components.sdp_senses.source: ${paths.runs}/senses-riga/model-best
    corpora.dev.gold_columns: [tags, lemmas]

  ict:
    about: |
      The system of Xiong and Liu (2012): three tree parsers, blended by Chu-Liu-Edmonds with weights
      from their dev accuracy, then labelled by a maximum-entropy model.

        for system in ict-standard ict-eager ict-beam labeler
        do python -m scripts.train zh $system; done
        python -m scripts.assemble zh ict
    like: [ensemble]
    members: {ict-standard: sdp_transition, ict-eager: sdp_transition, ict-beam: sdp_transition}
    paths: {runs: training/zh, dev: corpus/zh/dev.conll}
    nlp.lang: zh
    components: {sdp_voter.method: blend, sdp_labeler.source: "${paths.runs}/labeler/model-best"}
    corpora.dev.gold_columns: [tags]

  roles:
    about: |
      sdp_roles with an encoder of its own, for a CoNLL-2009 or Universal PropBank file in any
      language. --paths.frames may name PropBank's frame files.
    paths.frames: null
    nlp.pipeline: [sdp_roles]
    components.sdp_roles:
      factory: sdp_roles
      model: {"@architectures": spacy_sdp.RoleScorer.v1, depth: 0, embed_width: 0, tok2vec: *lstm}
    initialize.components.sdp_roles.frames: ${paths.frames}

  roles-on-parser:
    about: |
      sdp_roles on the vectors of the bundled English parser, which stays as it is. The result holds
      both components. --paths.frames may name PropBank's frame files.
    like: [on-parser]
    paths.frames: null
    nlp.pipeline: [sdp_graph, sdp_roles]
    components.sdp_roles: {factory: sdp_roles, model: {"@architectures": spacy_sdp.RoleScorer.v1}}
    training.batcher: {words: 320, buffer: 300}
    initialize.components.sdp_roles: {frames: "${paths.frames}", from_bundled: false}

  entities:
    about: |
      sdp_entities on the vectors of the bundled English parser, which stays as it is. The paths are
      CorefUD files, or folders of them, so train it with `spacy train`. The result holds both
      components.
    like: [on-parser]
    nlp: {pipeline: [sdp_graph, sdp_entities], batch_size: 16}
    components.sdp_entities: {factory: sdp_entities, model: {"@architectures": spacy_sdp.EntityScorer.v1}}
    corpora.train: {"@readers": spacy_sdp.CorefCorpus.v1, path: "${paths.train}"}
    corpora.dev: {"@readers": spacy_sdp.CorefCorpus.v1, path: "${paths.dev}"}
    training: {dropout: 0.2, max_steps: 1500, eval_frequency: 500}
    training.batcher: {"@batchers": spacy.batch_by_sequence.v1, size: 1, get_length: null}
    initialize.components.sdp_entities.from_bundled: false
